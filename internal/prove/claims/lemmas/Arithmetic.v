(* Powers of two, odd numbers and congruences. *)

From Coq Require Export ZArith Znumtheory Lia.
From Lemmas Require Export Definitions.

(* This lets lia reason about division by a constant. *)
Ltac Zify.zify_post_hook ::= Z.div_mod_to_equations.

(* Takes fields out of records, and leaves arithmetic as it is. *)
Ltac project := cbn [zeta f g u v q r] in *.

Lemma pow2_0 : pow2 0 = 1.
Proof. reflexivity. Qed.

Lemma pow2_add a b : pow2 (a + b) = pow2 a * pow2 b.
Proof. unfold pow2. rewrite Nat2Z.inj_add. apply Z.pow_add_r; lia. Qed.

Lemma pow2_succ n : pow2 (S n) = 2 * pow2 n.
Proof. exact (pow2_add 1 n). Qed.

Lemma pow2_positive n : 0 < pow2 n.
Proof. apply Z.pow_pos_nonneg; lia. Qed.

Lemma pow2_monotone a b : (a <= b)%nat -> pow2 a <= pow2 b.
Proof. intros. apply Z.pow_le_mono_r; lia. Qed.

Lemma row_within a b norm c d most :
  Z.abs a + Z.abs b <= norm -> within c most -> within d most ->
  within (a * c + b * d) (norm * most).
Proof.
  unfold within. intros Hnorm Hc Hd.
  assert (term : forall y z, - most <= z <= most -> Z.abs (y * z) <= Z.abs y * most).
  { intros. rewrite Z.abs_mul. apply Z.mul_le_mono_nonneg_l; lia. }
  pose proof (term a c Hc). pose proof (term b d Hd).
  assert ((Z.abs a + Z.abs b) * most <= norm * most) by (apply Z.mul_le_mono_nonneg_r; lia).
  lia.
Qed.

(* Most congruences below are shown by writing their difference as a sum of multiples of
   two others. *)
Lemma combine {m a b} (Ha : (m | a)) (Hb : (m | b)) i j c : c = i * a + j * b -> (m | c).
Proof. intros ->. apply Z.divide_add_r; apply Z.divide_mul_r; assumption. Qed.

Lemma odd_coprime_2 m : odd m -> coprime m 2.
Proof.
  unfold odd. intros. apply Z.bezout_1_gcd. exists 1, (- (m / 2)). lia.
Qed.

Lemma cancel_pow2 m n a : odd m -> (m | pow2 n * a) -> (m | a).
Proof.
  intros Hodd. induction n as [|n IH]; intros H.
  - now rewrite pow2_0, Z.mul_1_l in H.
  - rewrite pow2_succ, <- Z.mul_assoc in H.
    apply IH, (Z.gauss m 2 _ H), odd_coprime_2, Hodd.
Qed.

Lemma gcd_double a b : odd a -> Z.gcd a (2 * b) = Z.gcd a b.
Proof.
  unfold odd. intros Hodd. apply Z.divide_antisym_nonneg; try apply Z.gcd_nonneg.
  - apply Z.gcd_greatest; [apply Z.gcd_divide_l|].
    apply (combine (Z.gcd_divide_l a (2 * b)) (Z.gcd_divide_r a (2 * b)) b (- (a / 2))).
    replace a with (2 * (a / 2) + 1) at 1 by lia. ring.
  - apply Z.gcd_greatest; [apply Z.gcd_divide_l|apply Z.divide_mul_r, Z.gcd_divide_r].
Qed.

Lemma prime_coprime p a : prime p -> 0 < a < p -> coprime p a.
Proof.
  intros. apply Zgcd_1_rel_prime, rel_prime_sym, rel_prime_le_prime; [assumption|lia].
Qed.
