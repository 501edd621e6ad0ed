(* Logarithms to a base g whose order modulo a prime is a power of two. *)

From Coq Require Import Zpow_facts.
From Lemmas Require Import Arithmetic Fermat.

Lemma power_congruent m a b k : 0 <= k -> a == b modulo m -> a ^ k == b ^ k modulo m.
Proof.
  intros Hk H. pattern k. apply natlike_ind; [now exists 0| |exact Hk].
  intros j Hj IH. rewrite !Z.pow_succ_r by lia. apply (combine IH H a (b ^ j)). ring.
Qed.

Lemma power_of_one m a k : 0 <= k -> a == 1 modulo m -> a ^ k == 1 modulo m.
Proof. intros Hk H. rewrite <- (Z.pow_1_l k Hk). now apply power_congruent. Qed.

Lemma unit_order m x : prime m -> ~ (m | x) -> x ^ (m - 1) == 1 modulo m.
Proof.
  intros Hm Hx. pose proof (prime_ge_2 m Hm) as Hlarge.
  assert (Hrange : 0 < x mod m < m).
  { pose proof (Z.mod_pos_bound x m ltac:(lia)) as Hbound.
    assert (Hzero : x mod m <> 0) by (rewrite Z.mod_divide; [exact Hx|lia]).
    revert Hbound Hzero. generalize (x mod m). lia. }
  assert (Hsame : x == x mod m modulo m) by (exists (x / m); rewrite Z.mod_eq by lia; ring).
  apply (combine (power_congruent m _ _ (m - 1) ltac:(lia) Hsame) (fermat m _ Hm Hrange) 1 1).
  replace (m - 1) with (Z.succ (m - 2)) by lia. rewrite !Z.pow_succ_r by lia. ring.
Qed.

Lemma power_pow2_succ a n : a ^ pow2 (S n) = (a ^ 2) ^ pow2 n.
Proof. pose proof (pow2_positive n). rewrite pow2_succ, Z.pow_mul_r by lia. reflexivity. Qed.

(* By induction, t² is a power of g². So t is that power of g, or its negation. *)
Lemma logarithm m n : prime m -> forall g t,
  g ^ pow2 n == -1 modulo m -> t ^ pow2 (S n) == 1 modulo m ->
  exists e, 0 <= e < pow2 (S n) /\ t == g ^ e modulo m.
Proof.
  intros Hm.
  assert (step : forall k g t e, 0 <= e < pow2 k -> g ^ pow2 k == -1 modulo m ->
    t ^ 2 == (g ^ e) ^ 2 modulo m -> exists e', 0 <= e' < pow2 (S k) /\ t == g ^ e' modulo m).
  { intros k g t e He Hg H. rewrite pow2_succ.
    replace (t ^ 2 - (g ^ e) ^ 2) with ((t - g ^ e) * (t + g ^ e)) in H by ring.
    destruct (prime_mult m Hm _ _ H) as [Hsame|Hother]; [exists e|exists (e + pow2 k)]; split; try lia.
    - exact Hsame.
    - rewrite Z.pow_add_r by lia. apply (combine Hother Hg 1 (- g ^ e)). ring. }
  induction n as [|n IH]; intros g t Hg Ht.
  - apply (step 0%nat g t 0); [rewrite pow2_0; lia|exact Hg|exact Ht].
  - rewrite power_pow2_succ in Ht.
    destruct (IH (g ^ 2) (t ^ 2)) as (e & He & H); [now rewrite <- power_pow2_succ|exact Ht|].
    apply (step (S n) g t e He Hg). now rewrite <- Z.pow_mul_r, Z.mul_comm, Z.pow_mul_r by lia.
Qed.

Lemma has_logarithm m n k g x : prime m -> m - 1 = k * pow2 (S n) -> g ^ pow2 n == -1 modulo m ->
  ~ (m | x) -> exists e, 0 <= e < pow2 (S n) /\ x ^ k == g ^ e modulo m.
Proof.
  intros Hm Hk Hg Hx. pose proof (prime_ge_2 m Hm). pose proof (pow2_positive (S n)).
  apply (logarithm m n Hm g _ Hg). rewrite <- Z.pow_mul_r, <- Hk by nia. now apply unit_order.
Qed.

(* Raising x^k = g^e to the power 2^n gives 1 on the left for a square, and −1 on the right. *)
Lemma odd_logarithm m n k g a b e z : prime m -> m - 1 = k * pow2 (S n) -> g ^ pow2 n == -1 modulo m ->
  ~ (m | a * b) -> 0 <= e -> (a * b) ^ k == g ^ (2 * e + 1) modulo m -> ~ z * z * b == a modulo m.
Proof.
  intros Hm Hk Hg Hunit He Hlog Hroot.
  pose proof (prime_ge_2 m Hm). pose proof (pow2_positive n). rewrite pow2_succ in Hk.
  assert (0 < k) by nia.
  assert (Hsquare : (z * b) ^ 2 == a * b modulo m) by (apply (combine Hroot Hroot b 0); ring).
  assert (Hzb : ~ (m | z * b)).
  { intros Hzero. apply Hunit, (combine Hzero Hsquare (z * b) (-1)). ring. }
  pose proof (unit_order m _ Hm Hzb) as Hone.
  replace (m - 1) with (2 * (k * pow2 n)) in Hone by lia. rewrite Z.pow_mul_r in Hone by nia.
  apply (power_congruent m _ _ (k * pow2 n)) in Hsquare; [|nia].
  apply (power_congruent m _ _ (pow2 n)) in Hlog; [|lia]. rewrite <- !Z.pow_mul_r in Hlog by lia.
  apply (power_congruent m _ _ (2 * e + 1)) in Hg; [|lia].
  rewrite <- Z.pow_mul_r, Z.mul_comm in Hg by lia.
  replace ((-1) ^ (2 * e + 1)) with (-1) in Hg
    by (rewrite Z.pow_add_r, Z.pow_mul_r by lia; change ((-1) ^ 2) with 1; now rewrite Z.pow_1_l).
  assert (Htwo : (m | 2)).
  { apply (combine (combine Hlog Hg 1 1 _ eq_refl) (combine Hsquare Hone 1 (-1) _ eq_refl) 1 1). ring. }
  apply Z.divide_pos_le in Htwo; nia.
Qed.

Lemma negation_of_odd m a : odd m -> odd a -> 0 <= a < m -> ~ odd (- a mod m).
Proof.
  unfold odd. intros Hm Ha Hrange.
  rewrite <- (Z.mod_unique_pos (- a) m (-1) (m - a)); lia.
Qed.
