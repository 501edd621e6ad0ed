(* Inverses modulo a product, Barrett's estimate, and the orders of units. *)

From Coq Require Import Zpow_facts.
From Lemmas Require Import Arithmetic.
From Lemmas Require Fermat.

Lemma divides_product a b c : coprime a b -> (a | c) -> (b | c) -> (a * b | c).
Proof.
  intros Hab Ha [j ->]. rewrite Z.mul_comm in Ha.
  destruct (Z.gauss _ _ _ Ha Hab) as [i ->]. exists i. ring.
Qed.

Lemma inverses_join k q x a b z : odd q ->
  a * x == 1 modulo pow2 k -> b * x == 1 modulo q -> z == a modulo pow2 k -> z == b modulo q ->
  z * x == 1 modulo pow2 k * q.
Proof.
  intros Hq Ha Hb Hza Hzb.
  assert (Htwos : z * x == 1 modulo pow2 k) by (apply (combine Ha Hza 1 x); ring).
  assert (Hodd : z * x == 1 modulo q) by (apply (combine Hb Hzb 1 x); ring).
  destruct Htwos as [j E]. rewrite E in *. rewrite Z.mul_comm in Hodd.
  destruct (cancel_pow2 q k j Hq Hodd) as [i ->]. exists i. ring.
Qed.

Lemma no_inverse_of_part part m x z : (part | m) -> z * x == 1 modulo m -> z * x == 1 modulo part.
Proof. apply Z.divide_trans. Qed.

Lemma odd_residue k q x : 0 < q -> (x * pow2 k) mod (q * pow2 k) = x mod q * pow2 k.
Proof. intros. pose proof (pow2_positive k). apply Z.mul_mod_distr_r; lia. Qed.

Lemma limb_clears m x w t z : w * x == 1 modulo m -> z == - (t * w) modulo m -> z * x == - t modulo m.
Proof. intros Hw Hz. apply (combine Hw Hz (- t) x). ring. Qed.

Lemma floor_bounds a b : 0 < b -> a / b * b <= a < a / b * b + b.
Proof. intros. pose proof (Z.div_mod a b). pose proof (Z.mod_pos_bound a b). lia. Qed.

Lemma barrett_remainder m low high t : 0 < low <= m -> 0 < high -> 0 <= t < low * high ->
  0 <= t - t / low * (low * high / m) / high * m < 3 * m.
Proof.
  intros Hlow Hhigh Ht.
  assert (Htop : 0 <= t / low < high) by (split; [apply Z.div_pos|apply Z.div_lt_upper_bound]; lia).
  pose proof (floor_bounds t low ltac:(lia)) as H1.
  pose proof (floor_bounds (low * high) m ltac:(lia)) as H2.
  pose proof (floor_bounds (t / low * (low * high / m)) high Hhigh) as H3.
  revert Htop H1 H2 H3. generalize (t / low) as top, (low * high / m) as reciprocal.
  intros top reciprocal. generalize (top * reciprocal / high) as q. intros q Htop H1 H2 H3.
  assert (top * (reciprocal * m) <= top * (low * high) <= top * (reciprocal * m + m))
    by (split; apply Z.mul_le_mono_nonneg_l; lia).
  assert (q * high * m <= top * reciprocal * m <= (q * high + high) * m)
    by (split; apply Z.mul_le_mono_nonneg_r; lia).
  assert (top * m <= high * m) by (apply Z.mul_le_mono_nonneg_r; lia).
  assert (q * m <= top * low <= q * m + 2 * m)
    by (split; apply (Z.mul_le_mono_pos_r _ _ high Hhigh); lia).
  lia.
Qed.

(* (1 + d)^n is 1 + n·d modulo d². *)
Lemma binomial d n : 0 <= n -> (1 + d) ^ n == 1 + n * d modulo d * d.
Proof.
  revert n. apply natlike_ind; [now exists 0|].
  intros n Hn IH. rewrite Z.pow_succ_r by exact Hn.
  apply (combine IH (Z.divide_refl _) (1 + d) n). unfold Z.succ. ring.
Qed.

Lemma power_of_one m y n : 0 <= n -> y == 1 modulo m -> y ^ n == 1 modulo m.
Proof.
  intros Hn Hy. destruct (binomial (y - 1) n Hn) as [j E].
  replace (1 + (y - 1)) with y in E by ring.
  apply (combine Hy Hy (j * (y - 1)) n). lia.
Qed.

(* Raising to the power p adds a factor p to the modulus. *)
Lemma raise p m y a : 0 < p -> (p | m) -> y == 1 modulo m -> 0 <= a ->
  y ^ (p ^ a) == 1 modulo p ^ a * m.
Proof.
  intros Hp [c ->] Hy. revert a. apply natlike_ind.
  - now rewrite Z.pow_0_r, Z.pow_1_r, Z.mul_1_l.
  - intros a Ha [i Hi]. rewrite Z.pow_succ_r, (Z.mul_comm p), Z.pow_mul_r by lia.
    set (d := i * (p ^ a * (c * p))) in *. replace (y ^ p ^ a) with (1 + d) by lia.
    destruct (binomial d p ltac:(lia)) as [j E].
    exists (i + j * i * i * p ^ a * c).
    replace ((1 + d) ^ p) with (1 + p * d + j * (d * d)) by lia. unfold d. ring.
Qed.

Lemma units_of_prime_power p a x : prime p -> 0 <= a -> ~ (p | x) ->
  x ^ ((p - 1) * p ^ a) == 1 modulo p ^ a * p.
Proof.
  intros Hp Ha Hx. pose proof (prime_ge_2 p Hp).
  rewrite Z.pow_mul_r by lia. apply raise; [lia|apply Z.divide_refl| |exact Ha].
  assert (x mod p <> 0) by (now rewrite Z.mod_divide by lia).
  pose proof (Z.mod_pos_bound x p ltac:(lia)) as Hrange.
  assert (Hr : 0 < x mod p < p) by (generalize dependent (x mod p); lia).
  pose proof (Fermat.fermat p _ Hp Hr) as F.
  rewrite Z.mul_comm, <- Z.pow_succ_r in F by lia. replace (Z.succ (p - 2)) with (p - 1) in F by lia.
  apply Z.mod_divide in F; [|lia]. apply Z.mod_divide; [lia|].
  now rewrite Zminus_mod, Zpower_mod, <- Zminus_mod by lia.
Qed.

Lemma units_of_pow2 a x : 0 <= a -> odd x -> x ^ (2 * 2 ^ a) == 1 modulo 2 ^ a * 8.
Proof.
  unfold odd. intros Ha Hx. rewrite Z.pow_mul_r by lia. apply raise; [lia|now exists 4| |exact Ha].
  assert (E : x = 4 * (x / 4) + 1 \/ x = 4 * (x / 4) + 3) by lia.
  generalize dependent (x / 4). intros h [-> | ->].
  - exists (2 * h * h + h). ring.
  - exists (2 * h * h + 3 * h + 1). ring.
Qed.

Lemma orders_join a b i j n x : coprime a b -> 0 < i -> 0 < j -> 0 <= n -> (i | n) -> (j | n) ->
  x ^ i == 1 modulo a -> x ^ j == 1 modulo b -> x ^ n == 1 modulo a * b.
Proof.
  intros Hab Hi Hj Hn Hin Hjn Ha Hb.
  assert (multiple : forall m e, 0 < e -> (e | n) -> x ^ e == 1 modulo m -> x ^ n == 1 modulo m).
  { intros m e He [c E] Hm. assert (0 <= c) by nia.
    rewrite E, Z.mul_comm, Z.pow_mul_r by lia. now apply power_of_one. }
  apply divides_product; eauto.
Qed.

Lemma power_gives_inverse m c x n : 0 < n -> c * x ^ n == 1 modulo m -> exists z, z * x == 1 modulo m.
Proof.
  intros Hn H. exists (c * x ^ (n - 1)).
  replace n with (Z.succ (n - 1)) in H by lia. rewrite Z.pow_succ_r in H by lia.
  apply (combine H H 1 0). ring.
Qed.
