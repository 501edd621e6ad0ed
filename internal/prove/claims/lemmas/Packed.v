(* Runs of steps on packed words.

   n steps read only the low n bits of f and g, and their matrix acts on whatever is above
   those. The true state and the packed one are the same low bits with different numbers
   above them, so one lemma describes both. *)

From Lemmas Require Export Matrices.

Definition plus s a b := State (zeta s) (f s + a) (g s + b).

Lemma step_reads_one_bit s a b :
  let M := step_matrix s in
  step_matrix (plus s (2 * a) (2 * b)) = M /\
  step (plus s (2 * a) (2 * b)) = plus (step s) (top M a b) (bottom M a b).
Proof.
  unfold plus, top, bottom, step, step_matrix. project.
  replace ((g s + 2 * b) mod 2) with (g s mod 2) by lia.
  step_cases s; split; f_equal; lia.
Qed.

Lemma steps_read_low_bits n s : forall a b,
  let M := steps_matrix n s in
  steps_matrix n (plus s (pow2 n * a) (pow2 n * b)) = M /\
  steps n (plus s (pow2 n * a) (pow2 n * b)) = plus (steps n s) (top M a b) (bottom M a b).
Proof.
  induction n as [|n IH]; intros a b; cbn [steps steps_matrix].
  - rewrite pow2_0. unfold plus, top, bottom. project. split; f_equal; ring.
  - rewrite pow2_succ, (Z.mul_comm 2), <- !Z.mul_assoc, top_product, bottom_product.
    destruct (IH (2 * a) (2 * b)) as [-> ->]. set (M := steps_matrix n s).
    replace (top M (2 * a) (2 * b)) with (2 * top M a b) by (unfold top; ring).
    replace (bottom M (2 * a) (2 * b)) with (2 * bottom M a b) by (unfold bottom; ring).
    now destruct (step_reads_one_bit (steps n s) (top M a b) (bottom M a b)) as [-> ->].
Qed.

Lemma true_state_from_low n s hf hg : s = plus (low n s hf hg) (pow2 n * hf) (pow2 n * hg).
Proof. destruct s. unfold plus, low. project. f_equal; ring. Qed.

Lemma packed_state_from_low k n s hf hg :
  pack k n s hf hg = plus (low n s hf hg) (pow2 n * pow2 k) (pow2 n * pow2 (2 * k)).
Proof. unfold pack. now rewrite (pow2_add n k), (pow2_add n (2 * k)). Qed.

Lemma low_bits_are_unique n a bits : unsigned n bits -> a == bits modulo pow2 n -> bits = a mod pow2 n.
Proof. intros Hbits [high H]. apply (Z.mod_unique_pos _ _ high); [exact Hbits|lia]. Qed.

Lemma low_bits_of_odd n a : odd a -> a mod pow2 (S n) = 2 * (((a - 1) / 2) mod pow2 n) + 1.
Proof.
  unfold odd. intros Hodd. pose proof (pow2_positive n).
  rewrite pow2_succ, Z.rem_mul_r, Hodd by lia.
  replace ((a - 1) / 2) with (a / 2) by lia. ring.
Qed.

Lemma packed_f k n s hg : (1 <= n)%nat -> odd (f s) ->
  f (pack k n s (f s / pow2 n) hg) = 2 * (((f s - 1) / 2) mod pow2 (n - 1) + pow2 (n + k - 1)) + 1.
Proof.
  intros Hn Hodd. cbn [pack low f]. pose proof (pow2_positive n). rewrite <- Z.mod_eq by lia.
  destruct n as [|n]; [lia|].
  cbn [Nat.add Nat.sub]. rewrite !Nat.sub_0_r, low_bits_of_odd, pow2_succ by assumption.
  ring.
Qed.

Lemma low_is_odd n s hf hg : (1 <= n)%nat -> odd (f s) -> odd (f (low n s hf hg)).
Proof.
  unfold odd. intros Hn Hodd. destruct n as [|n]; [lia|]. cbn [low f]. rewrite pow2_succ. lia.
Qed.

Lemma pack_is_odd k n s hf hg : (1 <= n)%nat -> odd (f s) -> odd (f (pack k n s hf hg)).
Proof.
  unfold odd. intros Hn Hodd. destruct n as [|n]; [lia|].
  cbn [pack low f Nat.add]. rewrite !pow2_succ. lia.
Qed.

(* The packed numbers start within 2^(3k−1) + 2^k, and steps do not enlarge them. *)
Lemma packed_in_range w n s hf hg j :
  w = 64%nat \/ w = 32%nat -> (n < w / 3)%nat -> short n (low n s hf hg) ->
  let t := steps j (pack (w / 3) n s hf hg) in
  within (f t) (6 * pow2 (w - 4) - 1) /\ within (g t) (6 * pow2 (w - 4) - 1).
Proof.
  intros Hw Hn [Hf Hg]. set (k := (w / 3)%nat) in *.
  assert (Hlimit : pow2 k + pow2 (3 * k - 1) + 1 <= 6 * pow2 (w - 4))
    by (destruct Hw; subst w; now vm_compute).
  clearbody k. clear Hw.
  assert (word : forall a e, (e <= 3 * k - 1)%nat -> within a (pow2 n) ->
                 within (a + pow2 e) (6 * pow2 (w - 4) - 1)).
  { intros a e He. pose proof (pow2_positive e). pose proof (pow2_monotone _ _ He).
    pose proof (pow2_monotone n k). unfold within. lia. }
  apply numbers_stay_within; apply word; assumption || lia.
Qed.

Lemma run_stays_provable w n s hf hg made j :
  w = 64%nat \/ w = 32%nat -> (1 <= n < w / 3)%nat -> (j < n)%nat ->
  odd (f s) -> short n (low n s hf hg) ->
  within (zeta s) (Z.of_nat made + 1) -> Z.of_nat (made + n) < pow2 (w - 2) ->
  provable w (steps j (pack (w / 3) n s hf hg)).
Proof.
  intros Hw [Hone Hn] Hj Hodd Hshort Hzeta Hmade.
  pose proof (packed_in_range w n s hf hg j Hw Hn Hshort) as Hrange. cbv zeta in Hrange.
  clear Hw Hn. set (t := steps j _) in *.
  assert (odd (f t)) by now apply f_stays_odd, pack_is_odd.
  assert (within (zeta t) (Z.of_nat j + (Z.of_nat made + 1))) by now apply zeta_grows_slowly.
  unfold provable, odd, within in *. lia.
Qed.

(* An odd f is not ±2^n, and nor is g after one step. *)
Lemma low_fields_end_shorter n l : odd (f l) -> short (S n) l ->
  within (f (steps (S n) l)) (pow2 (S n) - 1) /\ within (g (steps (S n) l)) (pow2 (S n) - 1).
Proof.
  intros Hodd Hshort. change (steps (S n) l) with (steps (1 + n) l). rewrite steps_add.
  unfold short, odd in *. rewrite pow2_succ in *. pose proof (pow2_positive n).
  apply numbers_stay_within; unfold within in *; cbn [steps]; step_cases l; lia.
Qed.

(* What the low bits become is what the true numbers become, less the share of the high
   bits. The packed words hold it with the matrix above. *)
Lemma run_gives_fields k n s hf hg : (1 <= n)%nat -> odd (f s) -> short n (low n s hf hg) ->
  let M := steps_matrix n s in
  let t := steps n s in
  let low_f := f t - top M hf hg in
  let low_g := g t - bottom M hf hg in
  steps n (pack k n s hf hg) =
    State (zeta t) (fields k low_f (u M) (v M)) (fields k low_g (q M) (r M)) /\
  within low_f (pow2 n - 1) /\ within low_g (pow2 n - 1).
Proof.
  intros Hn Hodd Hshort. set (l := low n s hf hg) in *.
  assert (Hlow : within (f (steps n l)) (pow2 n - 1) /\ within (g (steps n l)) (pow2 n - 1)).
  { pose proof (low_is_odd n s hf hg Hn Hodd).
    destruct n; [lia|]. now apply low_fields_end_shorter. }
  destruct (steps_read_low_bits n l hf hg) as [HM Ht].
  unfold l in HM at 1, Ht at 1. rewrite <- true_state_from_low in HM, Ht.
  destruct (steps_read_low_bits n l (pow2 k) (pow2 (2 * k))) as [_ Hpacked].
  cbv zeta. rewrite packed_state_from_low. fold l. rewrite Hpacked, HM, Ht. unfold plus. project.
  rewrite !Z.add_simpl_r. split; [|exact Hlow].
  unfold fields, top, bottom. f_equal; ring.
Qed.

(* The same, with the row of f halved. *)
Lemma run_ends k n s hf hg a b c d : (1 <= n)%nat -> odd (f s) -> short n (low n s hf hg) ->
  steps_matrix n s = Matrix (2 * a) (2 * b) c d ->
  let t := steps n s in
  let low_f := (f t - 1) / 2 - a * hf - b * hg in
  let low_g := g t - c * hf - d * hg in
  steps n (pack k n s hf hg) = State (zeta t) (2 * fields k low_f a b + 1) (fields k low_g c d) /\
  signed n low_f /\ within low_g (pow2 n - 1).
Proof.
  intros Hn Hodd Hshort HM t.
  destruct (run_gives_fields k n s hf hg Hn Hodd Hshort) as (-> & Hlow).
  assert (Hhalf : f t = 2 * ((f t - 1) / 2) + 1)
    by (pose proof (f_stays_odd n s Hodd : f t mod 2 = 1) as H; clear - H; lia).
  fold t in Hlow |- *. rewrite HM in *. set (half := (f t - 1) / 2) in *.
  clearbody half t. clear Hodd Hshort HM. destruct n as [|n]; [lia|].
  unfold signed, within, fields, top, bottom in *. cbv zeta. project. cbn [Nat.sub].
  rewrite Nat.sub_0_r, pow2_succ, Hhalf in *.
  split; [f_equal; ring|]. lia.
Qed.

Lemma run_matrix n s : (1 <= n)%nat -> odd (f s) ->
  let t := steps n s in
  exists a b c d,
    steps_matrix n s = Matrix (2 * a) (2 * b) c d /\
    (- pow2 (n - 1) < a <= pow2 (n - 1) /\ - pow2 (n - 1) < b <= pow2 (n - 1)) /\
    (- pow2 n < c <= pow2 n /\ - pow2 n < d <= pow2 n) /\
    (b * g s = pow2 (n - 1) * f t - a * f s /\ d * g s = pow2 n * g t - c * f s).
Proof.
  intros Hn Hodd t. destruct n as [|n]; [lia|]. cbn [Nat.sub]. rewrite Nat.sub_0_r. clear Hn.
  destruct (top_row_is_even n s) as (a & b & Ha & Hb).
  pose proof (rows_in_range (S n) s) as Hrows.
  pose proof (matrix_equations (S n) s Hodd) as Hequations.
  fold t in Hequations. clearbody t. clear Hodd.
  destruct (steps_matrix (S n) s) as [a2 b2 c d]. exists a, b, c, d.
  unfold row, within, top, bottom in *. cbv zeta in *. project.
  subst a2 b2. rewrite pow2_succ in *. split; [reflexivity|]. lia.
Qed.
