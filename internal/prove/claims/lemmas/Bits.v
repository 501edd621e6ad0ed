(* Bounds on OR and XOR. *)

From Coq Require Import List.
From Lemmas Require Import Arithmetic.

Lemma disjoint_or a b : Z.land a b = 0 -> Z.lor a b = a + b.
Proof. intros H. now rewrite Z.add_nocarry_lxor, Z.lxor_lor. Qed.

(* Shows that two expressions of a and b agree in every bit. *)
Ltac bit_by_bit a b :=
  apply Z.bits_inj'; intros i _;
  repeat rewrite ?Z.lor_spec, ?Z.land_spec, ?Z.ldiff_spec, ?Z.bits_0;
  now destruct (Z.testbit a i), (Z.testbit b i).

(* The OR is a plus the bits that only b has, and those are a part of b. *)
Lemma or_of_two a b : 0 <= a -> 0 <= b -> a <= Z.lor a b <= a + b.
Proof.
  intros Ha Hb.
  assert (Z.lor a b = a + Z.ldiff b a) by (rewrite <- disjoint_or; bit_by_bit a b).
  assert (b = Z.land a b + Z.ldiff b a) by (rewrite <- disjoint_or; bit_by_bit a b).
  assert (0 <= Z.ldiff b a) by (apply Z.ldiff_nonneg; auto).
  assert (0 <= Z.land a b) by (apply Z.land_nonneg; auto).
  lia.
Qed.

Lemma unsigned_shift bits a : unsigned bits a <-> Z.shiftr a (Z.of_nat bits) = 0.
Proof.
  pose proof (pow2_positive bits). rewrite Z.shiftr_div_pow2 by lia. fold (pow2 bits).
  rewrite Z.div_small_iff by lia. unfold unsigned. lia.
Qed.

Lemma or_xor_keep_width bits parts : Forall (unsigned bits) parts ->
  unsigned bits (or_of parts) /\ unsigned bits (xor_of parts).
Proof.
  rewrite !unsigned_shift. unfold or_of, xor_of.
  induction 1 as [|a parts Ha%unsigned_shift _ [IHor IHxor]]; cbn [fold_right].
  - now rewrite Z.shiftr_0_l.
  - now rewrite Z.shiftr_lor, Z.shiftr_lxor, Ha, IHor, IHxor.
Qed.

Lemma or_between_mean_and_sum bits parts : Forall (unsigned bits) parts ->
  0 <= or_of parts <= sum_of parts /\ sum_of parts <= Z.of_nat (length parts) * or_of parts.
Proof.
  induction 1 as [|a parts [Ha _] _ IH]; [cbn; lia|].
  cbn [or_of sum_of fold_right length]. fold or_of sum_of.
  pose proof (or_of_two a (or_of parts)) as Hleft.
  pose proof (or_of_two (or_of parts) a) as Hright. rewrite Z.lor_comm in Hright.
  nia.
Qed.

Lemma or_bounds bits extra parts :
  Forall (unsigned bits) parts -> Z.of_nat (length parts) < pow2 extra ->
  unsigned (bits + extra) (sum_of parts - or_of parts) /\
  unsigned (bits + extra) (Z.of_nat (length parts) * or_of parts - sum_of parts).
Proof.
  intros Hparts Hcount. pose proof (or_between_mean_and_sum bits parts Hparts).
  destruct (or_xor_keep_width bits parts Hparts) as [Hor _].
  unfold unsigned in *. rewrite pow2_add.
  assert (Z.of_nat (length parts) * or_of parts < pow2 extra * pow2 bits)
    by (apply Z.mul_lt_mono_nonneg; lia).
  lia.
Qed.

(* a is the common bits plus its own, and the XOR is the own bits of both. *)
Lemma xor_bounds bits a b : unsigned bits a -> unsigned bits b ->
  unsigned (bits + 1) (Z.lxor a b - a + b).
Proof.
  intros Ha Hb. destruct (or_xor_keep_width bits (a :: b :: nil)) as [_ Hx]; [auto|].
  unfold xor_of in Hx. cbn [fold_right] in Hx. rewrite Z.lxor_0_r in Hx.
  assert (a = Z.lor (Z.land a b) (Z.land a (Z.lxor a b))) as E.
  { apply Z.bits_inj'; intros i _. rewrite Z.lor_spec, !Z.land_spec, Z.lxor_spec.
    now destruct (Z.testbit a i), (Z.testbit b i). }
  assert (forall x y, 0 <= x -> 0 <= y -> 0 <= Z.land x y <= y) as part.
  { intros x y Px Py. assert (y = Z.land x y + Z.ldiff y x) by (rewrite <- disjoint_or; bit_by_bit x y).
    assert (0 <= Z.ldiff y x) by (apply Z.ldiff_nonneg; auto).
    assert (0 <= Z.land x y) by (apply Z.land_nonneg; auto). lia. }
  unfold unsigned, pow2 in *. rewrite Nat2Z.inj_add, Z.pow_add_r by lia.
  pose proof (part a b). pose proof (part a (Z.lxor a b)).
  pose proof (or_of_two (Z.land a b) (Z.land a (Z.lxor a b))).
  change (2 ^ Z.of_nat 1) with 2. lia.
Qed.

Lemma bit_is_testbit i a : bit i a = Z.b2z (Z.testbit a (Z.of_nat i)).
Proof. symmetry. apply Z.testbit_spec'. lia. Qed.

Lemma bit_of_lxor i a b : bit i (Z.lxor a b) = (bit i a + bit i b) mod 2.
Proof. rewrite !bit_is_testbit, Z.lxor_spec. now destruct (Z.testbit a _), (Z.testbit b _). Qed.

Lemma bit_of_land i a b : bit i (Z.land a b) = bit i a * bit i b.
Proof. rewrite !bit_is_testbit, Z.land_spec. now destruct (Z.testbit a _), (Z.testbit b _). Qed.

Lemma bit_of_zero i : bit i 0 = 0.
Proof. now rewrite bit_is_testbit, Z.bits_0. Qed.

Lemma bit_of_xor i parts : bit i (xor_of parts) = sum_of (map (bit i) parts) mod 2.
Proof.
  induction parts as [|a parts IH]; [apply bit_of_zero|].
  cbn [xor_of sum_of fold_right map]. fold xor_of sum_of. rewrite bit_of_lxor, IH. lia.
Qed.
