(* What f says of x once g is 0. *)

From Lemmas Require Export Steps.

Lemma f_ends_as_gcd m x needed n :
  odd m -> g (steps needed (start m x)) = 0 -> (needed <= n)%nat ->
  Z.abs (f (steps n (start m x))) = Z.gcd m x.
Proof.
  intros Hodd Hzero Hn. rewrite <- Z.gcd_0_r.
  replace 0 with (g (steps n (start m x))); [now apply gcd_is_kept|].
  replace n with (needed + (n - needed))%nat by lia. rewrite steps_add. now apply zero_stays.
Qed.

Lemma four_endings m x n : odd m -> 0 <= x < m ->
  let s := steps n (start m x) in
  f s = 1 \/ f s = -1 \/ 1 <= (f s - 1) / 2 <= m / 2 \/ - (m / 2) - 1 <= (f s - 1) / 2 <= -2.
Proof.
  intros Hodd Hx s. destruct (numbers_in_range m x n Hodd Hx) as (Hf & Hhalf & _).
  fold s in Hf, Hhalf. unfold odd in Hf. lia.
Qed.

(* A common divisor of m and x divides z·x, and so divides whatever is congruent to that. *)
Lemma unit_has_coprime_factors m x z unit : coprime m unit -> z * x == unit modulo m -> coprime m x.
Proof.
  intros Hunit Hz. apply Z.divide_1_r_nonneg; [apply Z.gcd_nonneg|].
  rewrite <- Hunit. apply Z.gcd_greatest; [apply Z.gcd_divide_l|].
  apply (Z.divide_trans _ _ _ (Z.gcd_divide_l m x)) in Hz.
  apply (combine (Z.gcd_divide_r m x) Hz z (-1)). ring.
Qed.

Lemma inverse_from_cofactor m x sign c d unit reciprocal k z :
  sign = 1 \/ sign = -1 -> coprime m c -> d * x == c * sign modulo m ->
  reciprocal * unit == 1 modulo m -> k == c * reciprocal * sign modulo m ->
  k * z == d modulo m -> z * x == unit modulo m.
Proof.
  intros Hsign Hc Hd Hreciprocal Hk Hz.
  assert (H1 : k * z * x == c * sign modulo m) by (apply (combine Hz Hd x 1); ring).
  assert (H2 : (m | c * (reciprocal * z * x - 1)))
    by (apply (combine H1 Hk sign (- sign * z * x)); destruct Hsign; subst sign; ring).
  apply Z.gauss in H2; [|exact Hc].
  apply (combine H2 Hreciprocal unit (- z * x)). ring.
Qed.

Lemma inverse_is_not_m m x z unit reciprocal :
  1 < m -> reciprocal * unit == 1 modulo m -> z * x == unit modulo m -> z <> m.
Proof.
  intros Hm Hreciprocal Hz ->.
  assert (Hunit : (m | unit)) by (apply (combine Hz (Z.divide_refl m) (-1) x); ring).
  assert (H : (m | 1)) by (apply (combine Hunit Hreciprocal reciprocal (-1)); ring).
  apply Z.divide_1_r in H. lia.
Qed.

Lemma only_zero_has_no_inverse m x n : prime m -> 0 <= x < m -> ~ coprime m x ->
  x = 0 /\ f (steps n (start m x)) = m /\ v (steps_matrix n (start m x)) = 0.
Proof.
  intros Hprime Hx Hgcd. destruct (Z.eq_dec x 0) as [Hzero|].
  - now destruct (zero_stays n (start m x) Hzero) as (Hf & _ & Hv).
  - destruct Hgcd. apply prime_coprime; [assumption|lia].
Qed.
