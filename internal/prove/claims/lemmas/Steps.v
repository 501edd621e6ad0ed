(* What steps do to zeta, f and g. *)

From Lemmas Require Export Arithmetic.

(* Gives a goal for each kind of step from s: g is even, a swap, and a sum. *)
Ltac step_cases s :=
  unfold step, step_matrix;
  destruct (Z.eqb_spec (g s mod 2) 0); [|destruct (Z.ltb_spec (zeta s) 0)];
  project.

Lemma steps_add i n s : steps (i + n) s = steps n (steps i s).
Proof. rewrite Nat.add_comm. induction n; cbn [steps Nat.add]; congruence. Qed.

Lemma step_on_halves z hf hg :
  step (State z (2 * hf + 1) (2 * hg)) = State (z - 1) (2 * hf + 1) hg /\
  step (State z (2 * hf + 1) (2 * hg + 1)) =
    if z <? 0 then State (-2 - z) (2 * hg + 1) (hg - hf)
    else State (z - 1) (2 * hf + 1) (hg + hf + 1).
Proof.
  unfold step. project.
  replace ((2 * hg) mod 2) with 0 by lia. replace ((2 * hg + 1) mod 2) with 1 by lia.
  cbn [Z.eqb]. split; [|destruct (z <? 0)]; f_equal; lia.
Qed.

Lemma f_stays_odd n s : odd (f s) -> odd (f (steps n s)).
Proof.
  unfold odd. intros Hodd. induction n as [|n IH]; [assumption|].
  cbn [steps]. step_cases (steps n s); lia.
Qed.

Lemma numbers_stay_within n s limit :
  within (f s) limit -> within (g s) limit ->
  within (f (steps n s)) limit /\ within (g (steps n s)) limit.
Proof.
  unfold within. intros Hf Hg. induction n as [|n IH]; [auto|].
  cbn [steps]. step_cases (steps n s); lia.
Qed.

Lemma zeta_grows_slowly n s limit :
  within (zeta s) limit -> within (zeta (steps n s)) (Z.of_nat n + limit).
Proof.
  unfold within. intros H. induction n as [|n IH]; [assumption|].
  cbn [steps]. step_cases (steps n s); lia.
Qed.

Lemma numbers_in_range m x n : odd m -> 0 <= x < m ->
  let s := steps n (start m x) in
  odd (f s) /\ - (m / 2) - 1 <= (f s - 1) / 2 <= m / 2 /\
  within (g s) m /\ within (zeta s) (Z.of_nat n + 1).
Proof.
  intros Hodd Hx s.
  assert (odd (f s)) by now apply f_stays_odd.
  assert (within (f s) m /\ within (g s) m)
    by (apply numbers_stay_within; unfold within, start; project; lia).
  assert (within (zeta s) (Z.of_nat n + 1))
    by (apply zeta_grows_slowly; unfold within, start; project; lia).
  unfold odd, within in *. lia.
Qed.

(* The new f is odd, so halving g does not change the gcd. Nor does adding f to it. *)
Lemma step_keeps_gcd s : odd (f s) -> Z.gcd (f (step s)) (g (step s)) = Z.gcd (f s) (g s).
Proof.
  intros Hodd. rewrite <- gcd_double by exact (f_stays_odd 1 s Hodd).
  unfold odd in Hodd. step_cases s.
  - f_equal. lia.
  - replace (2 * ((g s - f s) / 2)) with (- f s + 1 * g s) by lia.
    now rewrite Z.gcd_add_mult_diag_r, Z.gcd_opp_r, Z.gcd_comm.
  - replace (2 * ((g s + f s) / 2)) with (g s + 1 * f s) by lia.
    apply Z.gcd_add_mult_diag_r.
Qed.

Lemma gcd_is_kept n s : odd (f s) -> Z.gcd (f (steps n s)) (g (steps n s)) = Z.gcd (f s) (g s).
Proof.
  intros Hodd. induction n as [|n IH]; [reflexivity|].
  cbn [steps]. now rewrite step_keeps_gcd by now apply f_stays_odd.
Qed.

(* Once g is 0, only zeta changes. *)
Lemma zero_stays n s : g s = 0 ->
  f (steps n s) = f s /\ g (steps n s) = 0 /\ v (steps_matrix n s) = 0.
Proof.
  intros Hg. induction n as [|n IH]; [auto|].
  cbn [steps steps_matrix]. unfold product, top. step_cases (steps n s); lia.
Qed.
