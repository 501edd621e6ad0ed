(* What the XORs over a run's packed words say of the true steps.

   The word of f has the low bits of the true f, and its sign is the side of the row. *)

From Lemmas Require Import Packed Turns Bits.

Lemma midway j e s a b :
  let t := plus s (pow2 (j + e) * a) (pow2 (j + e) * b) in
  steps_matrix j t = steps_matrix j s /\
  f (steps j t) = f (steps j s) + top (steps_matrix j s) (pow2 e * a) (pow2 e * b).
Proof.
  cbv zeta. rewrite pow2_add, <- !Z.mul_assoc.
  now destruct (steps_read_low_bits j s (pow2 e * a) (pow2 e * b)) as [-> ->].
Qed.

(* One bit more than a run needs gives f modulo 8 before each step, and modulo 4 after it. *)
Lemma low_bits_agree k n s hf hg j : (2 <= n < k)%nat -> (j <= n)%nat ->
  let p := pack k n s (2 * hf) (2 * hg) in
  f (steps j p) == f (steps j s) modulo if (j <? n)%nat then 8 else 4.
Proof.
  intros Hn Hj p. destruct k as [|k]; [lia|].
  set (a := pow2 k - hf). set (b := pow2 k * pow2 (S k) - hg).
  replace p with (plus s (pow2 n * (2 * a)) (pow2 n * (2 * b))).
  2: { unfold p, pack, low, plus, a, b. project. replace (2 * S k)%nat with (S k + S k)%nat by lia.
       rewrite !pow2_add, pow2_succ. f_equal; ring. }
  clearbody a b. assert (He : exists e, n = (j + e)%nat) by (exists (n - j)%nat; lia).
  destruct He as [e ->]. destruct (midway j e s (2 * a) (2 * b)) as [_ ->].
  rewrite Z.add_simpl_l. unfold top. destruct j as [|j].
  - destruct e as [|[|e]]; [lia..|]. rewrite !pow2_succ. exists (pow2 e * a).
    cbn [steps_matrix u v Nat.add Nat.ltb Nat.leb]. ring.
  - destruct (top_row_is_even j s) as (c & d & -> & ->).
    destruct (Nat.ltb_spec (S j) (S j + e)).
    + destruct e as [|e]; [lia|]. rewrite pow2_succ. exists (pow2 e * (c * a + d * b)). ring.
    + exists (pow2 e * (c * a + d * b)). ring.
Qed.

Lemma packed_sign k n s hf hg j : (n < k)%nat -> (j <= n)%nat -> short n (low n s hf hg) ->
  side (steps_matrix j s) = negative (f (steps j (pack k n s hf hg))).
Proof.
  intros Hn Hj [Hf Hg]. rewrite (true_state_from_low n s hf hg) at 1. rewrite packed_state_from_low.
  destruct (numbers_stay_within j _ _ Hf Hg) as [Hlow _]. clear Hf Hg.
  set (l := low n s hf hg) in *. clearbody l.
  assert (He : exists e, n = (j + e)%nat) by (exists (n - j)%nat; lia). destruct He as [e ->].
  destruct (midway j e l hf hg) as [-> _], (midway j e l (pow2 k) (pow2 (2 * k))) as [_ ->].
  destruct (rows_in_range j l) as [Hrow _].
  assert (Hu : Z.abs (u (steps_matrix j l)) <= pow2 j) by (unfold row, within in Hrow; lia).
  assert (Hsmall : Z.abs (f (steps j l)) <= pow2 (j + e)) by (unfold within in Hlow; lia).
  pose proof (pow2_monotone _ _ Hn) as Hk. rewrite pow2_succ in Hk.
  pose proof (pow2_positive e) as He. pose proof (pow2_positive j) as Hpositive.
  assert (pow2 j <= pow2 (j + e)) by (apply pow2_monotone; lia).
  assert (Ha : pow2 k <= pow2 e * pow2 k) by (pose proof (pow2_positive k) as K; clear - He K; nia).
  apply sign_is_side; [apply row_is_not_zero|lia|].
  replace (2 * k)%nat with (k + k)%nat by lia. rewrite (pow2_add k), Z.mul_assoc.
  assert (Hroom : Z.abs (u (steps_matrix j l)) + 1 <= pow2 k) by lia.
  apply (Z.mul_le_mono_nonneg_l _ _ (pow2 e * pow2 k)) in Hroom; lia.
Qed.

Lemma top_bit_is_sign i a : - pow2 i <= a < pow2 i -> bit i a = negative a.
Proof.
  intros H. unfold bit. destruct (negative_cases a) as [[? ->]|[? ->]].
  - now rewrite <- (Z.div_unique_pos a (pow2 i) (-1) (a + pow2 i)) by lia.
  - now rewrite Z.div_small by lia.
Qed.

Lemma top_bit_is_side w n s hf hg j :
  w = 64%nat \/ w = 32%nat -> (1 <= n < w / 3)%nat -> (j <= n)%nat ->
  odd (f s) -> short n (low n s hf hg) ->
  bit (w - 1) (half_f (pack (w / 3) n s hf hg) j) = side (steps_matrix j s).
Proof.
  intros Hw [Hone Hn] Hj Hodd Hshort. rewrite (packed_sign (w / 3) n s hf hg) by assumption.
  destruct (packed_in_range w n s hf hg j Hw Hn Hshort) as [Hrange _].
  pose proof (f_stays_odd j _ (pack_is_odd (w / 3) n s hf hg Hone Hodd)) as Hword.
  assert (Hwidth : pow2 (w - 1) = 8 * pow2 (w - 4)) by (destruct Hw; now subst w).
  unfold half_f, odd, within in *. set (word := f (steps j _)) in *. clearbody word.
  clear - Hrange Hword Hwidth. rewrite top_bit_is_sign by lia.
  pose proof (negative_cases word). pose proof (negative_cases ((word - 1) / 2)). lia.
Qed.

(* The first two rules, in the low bits of (f − 1)/2 before and after a step. *)
Lemma rules_in_bits a b x y : odd a -> odd b -> x == a modulo 8 -> y == b modulo 4 ->
  let before := (x - 1) / 2 in
  let after := (y - 1) / 2 in
  (from_1_to_3 a b + is_3_or_5 a) mod 2 =
  (bit 0 before + bit 0 after + bit 0 before * bit 0 after + bit 1 before) mod 2.
Proof.
  unfold odd, from_1_to_3, is_3_or_5, bit. change (pow2 0) with 1. change (pow2 1) with 2.
  intros Ha Hb [i Hx] [j Hy]. cbv zeta. rewrite !Z.div_1_r.
  replace (((x - 1) / 2) mod 2) with ((a mod 8 / 2) mod 2) by (clear - Ha Hx; lia).
  replace ((x - 1) / 2 / 2) with (a mod 8 / 4 + (a / 8 + i) * 2) by (clear - Ha Hx; lia).
  rewrite Z_mod_plus_full.
  replace (((y - 1) / 2) mod 2) with (b mod 4 / 2) by (clear - Hb Hy; lia).
  replace (a mod 4) with ((a mod 8) mod 4) by (clear; lia).
  assert (A : a mod 8 = 1 \/ a mod 8 = 3 \/ a mod 8 = 5 \/ a mod 8 = 7) by (clear - Ha; lia).
  assert (B : b mod 4 = 1 \/ b mod 4 = 3) by (clear - Hb; lia).
  now destruct A as [->|[->|[->| ->]]], B as [->| ->].
Qed.

Lemma tracked_flips k n s hf hg j : (2 <= n < k)%nat -> odd (f s) -> (j <= n)%nat ->
  let p := pack k n s (2 * hf) (2 * hg) in
  flips j s mod 2 =
  (bit 0 (half_f p 0) + bit 0 (half_f p j) + bit 0 (xor_both j p) + bit 1 (xor_before j p)) mod 2.
Proof.
  intros Hn Hodd Hj p. unfold flips, count, xor_both, xor_before.
  induction j as [|j IH]; cbn [over]; [rewrite !bit_of_zero; lia|].
  rewrite !bit_of_lxor, bit_of_land. specialize (IH (Nat.lt_le_incl _ _ Hj)).
  assert (Hbefore : f (steps j p) == f (steps j s) modulo 8).
  { pose proof (low_bits_agree k n s hf hg j Hn) as H.
    destruct (Nat.ltb_spec j n); [apply H|]; lia. }
  assert (Hafter : f (steps (S j) p) == f (steps (S j) s) modulo 4).
  { eapply Z.divide_trans; [|now apply low_bits_agree].
    destruct (_ <? _)%nat; [now exists 2|now exists 1]. }
  pose proof (rules_in_bits _ _ _ _ (f_stays_odd j s Hodd) (f_stays_odd (S j) s Hodd) Hbefore Hafter)
    as H.
  cbv zeta in H. fold (half_f p j) (half_f p (S j)) in H. clear - IH H. lia.
Qed.

Lemma tracked_turns i n s p j :
  (forall j, (j <= n)%nat -> bit i (half_f p j) = side (steps_matrix j s)) -> (j <= n)%nat ->
  turns j s mod 4 = (2 * bit i (xor_before j p) + 2 * bit i (xor_both j p) + bit i (half_f p j)) mod 4.
Proof.
  intros Hside Hj. unfold turns, switches, xor_both, xor_before.
  induction j as [|j IH]; cbn [over]; [now rewrite bit_of_zero, Hside|].
  specialize (IH (Nat.lt_le_incl _ _ Hj)).
  rewrite !bit_of_lxor, bit_of_land. rewrite !Hside in * by lia. clear - IH. revert IH.
  destruct (side_cases (steps_matrix j s)) as [[_ ->]|[_ ->]],
    (side_cases (steps_matrix (S j) s)) as [[_ ->]|[_ ->]]; lia.
Qed.

Lemma tracked_counts w n s hf hg :
  w = 64%nat \/ w = 32%nat -> (2 <= n < w / 3)%nat ->
  odd (f s) -> short n (low n s (2 * hf) (2 * hg)) ->
  let p := pack (w / 3) n s (2 * hf) (2 * hg) in
  let before := xor_before n p in
  let both := xor_both n p in
  flips n s == bit 0 (half_f p 0) + bit 0 (half_f p n) + bit 0 both + bit 1 before modulo 2 /\
  turns n s == 2 * bit (w - 1) before + 2 * bit (w - 1) both + bit (w - 1) (half_f p n) modulo 4.
Proof.
  intros Hw Hn Hodd Hshort. cbv zeta.
  assert (congruent : forall a b m, m <> 0 -> a mod m = b mod m -> a == b modulo m).
  { intros a b m Hm H. apply Z.mod_divide; [exact Hm|]. now rewrite Zminus_mod, H, Z.sub_diag. }
  split; apply congruent; try discriminate.
  - now apply tracked_flips.
  - apply (tracked_turns _ n); [|reflexivity]. intros j Hj.
    apply top_bit_is_side; try assumption. split; [apply Nat.lt_le_incl|]; apply Hn.
Qed.
