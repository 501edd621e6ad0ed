(* From the counts that the code keeps to the sign rule, and how f and g shrink on the way. *)

From Coq Require Import List.
From Lemmas Require Import Turns Ending.

Lemma steps_split i n s : (i <= n)%nat -> steps n s = steps (n - i) (steps i s).
Proof. intros. rewrite <- steps_add. f_equal. lia. Qed.

Lemma ends_at_one m x needed n :
  prime m -> odd m -> 0 < x < m -> g (steps needed (start m x)) = 0 -> (needed <= n)%nat ->
  Z.abs (f (steps n (start m x))) = 1 /\ g (steps n (start m x)) = 0.
Proof.
  intros Hprime Hodd Hx Hzero Hn. split.
  - rewrite (f_ends_as_gcd m x needed) by assumption. now apply prime_coprime.
  - rewrite (steps_split needed) by assumption. now apply zero_stays.
Qed.

(* The steps that are left take f and g to ±1 and 0, so f and g are entries of their matrix. *)
Lemma numbers_shrink m x needed n :
  prime m -> odd m -> 0 < x < m -> g (steps needed (start m x)) = 0 ->
  let s := steps n (start m x) in
  within (f s) (pow2 (needed - n)) /\ within (g s) (pow2 (needed - n)).
Proof.
  intros Hprime Hodd Hx Hzero s. set (left := (needed - n)%nat).
  destruct (ends_at_one m x needed (n + left)) as [Hf Hg]; [assumption..|lia|].
  rewrite steps_add in Hf, Hg. fold s in Hf, Hg.
  destruct (matrix_equations left s (f_stays_odd n (start m x) Hodd)) as [Htop Hbottom].
  pose proof (determinant left s) as Hdet. pose proof (pow2_positive left) as Hpositive.
  destruct (rows_in_range left s) as [_ Hrow]. cbv zeta in Hdet.
  set (M := steps_matrix left s) in *. set (sign := f (steps left s)) in *. rewrite Hg in Hbottom.
  assert (Hboth : pow2 left * f s = r M * top M (f s) (g s) - v M * bottom M (f s) (g s) /\
                  pow2 left * g s = u M * bottom M (f s) (g s) - q M * top M (f s) (g s))
    by (rewrite <- Hdet; unfold top, bottom; split; ring).
  rewrite <- Htop, <- Hbottom in Hboth.
  replace (f s) with (r M * sign) by (apply (Z.mul_reg_l _ _ (pow2 left)); lia).
  replace (g s) with (- q M * sign) by (apply (Z.mul_reg_l _ _ (pow2 left)); lia).
  unfold row, within in *. clearbody sign. clear - Hrow Hf.
  assert (sign = 1 \/ sign = -1) as [->| ->] by lia; lia.
Qed.

Lemma exact_quotient bits shift result dropped number :
  (shift < bits)%nat -> signed (bits - shift) result -> unsigned shift dropped ->
  signed bits (pow2 shift * number) ->
  pow2 shift * result + dropped == pow2 shift * number modulo pow2 bits -> result = number.
Proof.
  unfold signed, unsigned. intros Hshift Hresult Hdropped Hnumber [k H].
  replace bits with (S (shift + (bits - shift - 1))) in H by lia.
  replace (bits - 1)%nat with (shift + (bits - shift - 1))%nat in Hnumber by lia.
  rewrite pow2_succ in H. rewrite pow2_add in H, Hnumber. clear Hshift.
  set (half := pow2 (bits - shift - 1)) in *. set (scale := pow2 shift) in *. clearbody half scale.
  assert (Hrange : - half <= number < half) by (clear - Hnumber Hdropped; nia).
  assert (Hexact : number - result + k * (2 * half) = 0).
  { assert (Hmultiple : dropped = scale * (number - result + k * (2 * half))) by lia.
    revert Hmultiple. generalize (number - result + k * (2 * half)). clear - Hdropped. nia. }
  assert (k = 0) as -> by (clear - Hrange Hresult Hexact; nia). lia.
Qed.

(* f falls at every other change. The second rule moves from after each step to before it. *)
Lemma sign_flips_from_counts n s : odd (f s) -> 0 < f s ->
  sign_flips n s + is_3_or_5 (f s) = flips n s + is_3_or_5 (f (steps n s)) + (changes n s + 1) / 2.
Proof.
  intros Hodd Hpositive.
  assert (Hfirst : negative (f s) = 0) by (pose proof (negative_cases (f s)); lia).
  assert (H : 2 * (sign_flips n s + is_3_or_5 (f s)) =
              2 * (flips n s + is_3_or_5 (f (steps n s))) + changes n s + negative (f (steps n s))).
  { unfold sign_flips, flips, changes, count, switches.
    induction n as [|n IH]; cbn [over]; [cbn [steps]; lia|].
    set (a := f (steps n s)) in *. set (b := f (steps (S n) s)).
    assert (Ha : a <> 0) by (pose proof (f_stays_odd n s Hodd : a mod 2 = 1) as H; clear - H; lia).
    assert (2 * falls a b = Z.abs (negative a - negative b) + negative b - negative a); [|lia].
    unfold falls, negative. clear - Ha.
    destruct (Z.ltb_spec 0 a), (Z.ltb_spec a 0), (b <? 0); cbn [andb]; lia. }
  destruct (negative_cases (f (steps n s))) as [[_ E]|[_ E]]; clear - H E; lia.
Qed.

Lemma symbol_from_counts m x needed n :
  prime m -> odd m -> sign_rule m -> 0 < x < m ->
  g (steps needed (start m x)) = 0 -> (needed <= n)%nat ->
  let s := start m x in
  is_square m x <-> (is_3_or_5 m + flips n s + (changes n s + 1) / 2) mod 2 = 0.
Proof.
  intros Hprime Hodd Hrule Hx Hzero Hn s.
  destruct (ends_at_one m x needed n) as [Hf Hg]; [assumption..|].
  rewrite (Hrule x n Hx Hg). fold s in Hf |- *.
  assert (Hpositive : 0 < m) by lia.
  pose proof (sign_flips_from_counts n s Hodd Hpositive) as H. change (f s) with m in H.
  assert (f (steps n s) = 1 \/ f (steps n s) = -1) as Hone by lia.
  replace (is_3_or_5 (f (steps n s))) with 0 in H by now destruct Hone as [->| ->].
  clear - H. lia.
Qed.

(* Squares *)

Lemma square_times_square m a b c : is_square m a -> b == a * (c * c) modulo m -> is_square m b.
Proof. intros [y Hy] H. exists (y * c). apply (combine Hy H (c * c) (-1)). ring. Qed.

Lemma pow2_has_inverse m k : odd m -> exists c, c * pow2 k == 1 modulo m.
Proof.
  unfold odd. intros Hodd. induction k as [|k [c H]]; [exists 1; apply Z.divide_0_r|].
  exists (c * (m / 2 + 1)). rewrite pow2_succ.
  apply (combine H (Z.divide_refl m) 1 (c * pow2 k)).
  replace m with (2 * (m / 2) + 1) at 2 by lia. ring.
Qed.

Lemma symbol_of_limbs m value limbs k :
  odd m -> limbs == value * pow2 (2 * k) modulo m -> (is_square m limbs <-> is_square m value).
Proof.
  replace (2 * k)%nat with (k + k)%nat by lia. rewrite pow2_add. intros Hodd H.
  split; intros Hsquare; [|now apply (square_times_square m value limbs (pow2 k))].
  destruct (pow2_has_inverse m k Hodd) as [c Hc]. apply (square_times_square m limbs value c Hsquare).
  apply (combine H Hc (- c * c) (- value * (c * pow2 k + 1))). ring.
Qed.

(* The sign rule for small primes, by trying every x *)

Definition below m := map Z.of_nat (seq 0 (Z.to_nat m)).

Lemma in_below m a : 0 <= a < m -> In a (below m).
Proof. intros. apply in_map_iff. exists (Z.to_nat a). rewrite in_seq. lia. Qed.

Definition has_root m x := existsb (fun y => (y * y - x) mod m =? 0) (below m).

Lemma has_root_decides m x : 0 < m -> (is_square m x <-> has_root m x = true).
Proof.
  intros Hm. unfold has_root. rewrite existsb_exists. split.
  - intros [y H]. exists (y mod m). split; [now apply in_below, Z.mod_pos_bound|].
    apply Z.eqb_eq, Z.mod_divide; [lia|]. rewrite Z.mod_eq by lia.
    apply (combine H (Z.divide_refl m) 1 (y / m * (m * (y / m) - 2 * y))). ring.
  - intros (y & _ & H). exists y. apply Z.mod_divide; [lia|]. now apply Z.eqb_eq.
Qed.

Lemma flips_stop i n s : g (steps i s) = 0 -> Z.abs (f (steps i s)) = 1 ->
  sign_flips (i + n) s = sign_flips i s.
Proof.
  intros Hg Hf. unfold sign_flips, count. induction n as [|n IH]; [now rewrite Nat.add_0_r|].
  rewrite Nat.add_succ_r. cbn [over]. rewrite IH, <- Nat.add_succ_r, !steps_add.
  destruct (zero_stays n _ Hg) as [-> _], (zero_stays (S n) _ Hg) as [-> _].
  assert (f (steps i s) = 1 \/ f (steps i s) = -1) as [->| ->] by lia; apply Z.add_0_r.
Qed.

Definition rule_holds_at enough m x :=
  let s := start m x in
  ((g (steps enough s) =? 0) && (Z.abs (f (steps enough s)) =? 1) &&
   Bool.eqb (has_root m x) (sign_flips enough s mod 2 =? 0))%bool.

Lemma sign_rule_by_trial enough m :
  forallb (fun x => orb (x =? 0) (rule_holds_at enough m x)) (below m) = true -> sign_rule m.
Proof.
  rewrite forallb_forall. intros H x n Hx Hzero. specialize (H x (in_below m x ltac:(lia))).
  destruct (Z.eqb_spec x 0); [lia|]. unfold rule_holds_at in H. cbv zeta in H.
  rewrite Bool.orb_false_l, !Bool.andb_true_iff, !Z.eqb_eq, Bool.eqb_true_iff in H.
  destruct H as [[Hg Hf] Hrule]. set (s := start m x) in *.
  assert (Hone : Z.abs (f (steps n s)) = 1).
  { destruct (zero_stays enough _ Hzero) as [<- _], (zero_stays n _ Hg) as [Hsame _].
    now rewrite <- steps_add, Nat.add_comm, steps_add, Hsame. }
  rewrite <- (flips_stop n enough), Nat.add_comm, flips_stop by assumption.
  rewrite has_root_decides, Hrule by lia. apply Z.eqb_eq.
Qed.

Lemma sign_rule_of_small_primes :
  Forall sign_rule (3 :: 5 :: 7 :: 11 :: 13 :: 17 :: 19 :: 23 :: 97 :: 101 :: 103 :: 107 :: nil).
Proof. repeat (apply Forall_cons; [apply (sign_rule_by_trial 20); vm_compute; reflexivity|]). apply Forall_nil. Qed.
