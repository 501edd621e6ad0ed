(* The mathematics that the prover assumes, and the Go functions that rely on each fact.
   The terms are in Definitions.v. The other files hold proofs, and are not imported, so
   they cannot change what a statement here means. *)

From Coq Require Import ZArith Znumtheory List.
From Lemmas Require Steps Matrices Packed Cofactors Ending Fermat Bits Chains.
From Lemmas Require Roots Turns Tracked Symbol Units.
From Lemmas Require Import Definitions.

(* claims.Encoding.requireStep: its three cases, in terms of (f − 1)/2 and g/2. *)
Theorem step_on_halves : forall z hf hg,
  step (State z (2 * hf + 1) (2 * hg)) = State (z - 1) (2 * hf + 1) hg /\
  step (State z (2 * hf + 1) (2 * hg + 1)) =
    if z <? 0 then State (-2 - z) (2 * hg + 1) (hg - hf)
    else State (z - 1) (2 * hf + 1) (hg + hf + 1).
Proof. exact Steps.step_on_halves. Qed.

(* claims.Divsteps.forget. *)
Theorem numbers_in_range : forall m x n, odd m -> 0 <= x < m ->
  let s := steps n (start m x) in
  odd (f s) /\ - (m / 2) - 1 <= (f s - 1) / 2 <= m / 2 /\
  within (g s) m /\ within (zeta s) (Z.of_nat n + 1).
Proof. exact Steps.numbers_in_range. Qed.

(* Matrices *)

(* claims.Divsteps.take, which joins the matrix of a run to that of the earlier ones. *)
Theorem matrices_multiply : forall i n s,
  steps (i + n) s = steps n (steps i s) /\
  steps_matrix (i + n) s = product (steps_matrix n (steps i s)) (steps_matrix i s).
Proof. split; [apply Steps.steps_add|apply Matrices.matrices_multiply]. Qed.

(* claims.Divsteps.take. *)
Theorem run_matrix : forall n s, (1 <= n)%nat -> odd (f s) ->
  let t := steps n s in
  exists a b c d,
    steps_matrix n s = Matrix (2 * a) (2 * b) c d /\
    (- pow2 (n - 1) < a <= pow2 (n - 1) /\ - pow2 (n - 1) < b <= pow2 (n - 1)) /\
    (- pow2 n < c <= pow2 n /\ - pow2 n < d <= pow2 n) /\
    (b * g s = pow2 (n - 1) * f t - a * f s /\ d * g s = pow2 n * g t - c * f s).
Proof. exact Packed.run_matrix. Qed.

(* claims.Matrix and routines.invariant.assume. By matrices_multiply, this holds of a
   product of the matrices of runs too. *)
Theorem matrix_takes : forall n s, odd (f s) -> takes (steps_matrix n s) n s (steps n s).
Proof. exact Matrices.matrix_takes. Qed.

(* routines.stretch.cut, where no step has been made. *)
Theorem scaled_identity_takes : forall shift s,
  takes (Matrix (pow2 shift) 0 0 (pow2 shift)) shift s s.
Proof. exact Matrices.scaled_identity_takes. Qed.

(* claims.AnyMatrix, methods.run.forgetMatrix, and claims.Symbol.add and Apply. *)
Theorem entries_in_range : forall M shift s t, takes M shift s t ->
  within (u M) (pow2 shift) /\ within (v M) (pow2 shift) /\
  within (q M) (pow2 shift) /\ within (r M) (pow2 shift).
Proof. exact Matrices.entries_in_range. Qed.

(* routines.invariant.assume for whole cofactors, and routines.stretch.assumeRow for digits. *)
Theorem rows_do_not_enlarge : forall M shift s t a b most,
  takes M shift s t -> within a most -> within b most ->
  within (top M a b) (pow2 shift * most) /\ within (bottom M a b) (pow2 shift * most).
Proof. exact Matrices.rows_do_not_enlarge. Qed.

(* Packed runs *)

(* claims.Divsteps.RunLength: the words that it accepts are those of pack, where the high
   parts are f / 2^n and g / 2^n. *)
Theorem low_bits_are_unique : forall n a bits,
  unsigned n bits -> a == bits modulo pow2 n -> bits = a mod pow2 n.
Proof. exact Packed.low_bits_are_unique. Qed.

(* claims.Divsteps.Pack: so are the words that it makes. *)
Theorem packed_f : forall k n s hg, (1 <= n)%nat -> odd (f s) ->
  f (pack k n s (f s / pow2 n) hg) = 2 * (((f s - 1) / 2) mod pow2 (n - 1) + pow2 (n + k - 1)) + 1.
Proof. exact Packed.packed_f. Qed.

(* claims.Divsteps.Step and claims.Symbol.Run: each step of a run is one that claims.ProveStep
   covers. Divsteps.count keeps the number of steps below 2^30 for any m of up to 2^27 bits. *)
Theorem run_stays_provable : forall w n s hf hg made j,
  w = 64%nat \/ w = 32%nat -> (1 <= n < w / 3)%nat -> (j < n)%nat ->
  odd (f s) -> short n (low n s hf hg) ->
  within (zeta s) (Z.of_nat made + 1) -> Z.of_nat (made + n) < pow2 (w - 2) ->
  provable w (steps j (pack (w / 3) n s hf hg)).
Proof. exact Packed.run_stays_provable. Qed.

(* claims.Divsteps.endRun. *)
Theorem run_ends : forall k n s hf hg a b c d,
  (1 <= n)%nat -> odd (f s) -> short n (low n s hf hg) ->
  steps_matrix n s = Matrix (2 * a) (2 * b) c d ->
  let t := steps n s in
  let low_f := (f t - 1) / 2 - a * hf - b * hg in
  let low_g := g t - c * hf - d * hg in
  steps n (pack k n s hf hg) = State (zeta t) (2 * fields k low_f a b + 1) (fields k low_g c d) /\
  signed n low_f /\ within low_g (pow2 n - 1).
Proof. exact Packed.run_ends. Qed.

(* Cofactors in assembly *)

(* routines.stretch.showNumbers, at the first cut. *)
Theorem cofactors_start : forall m x d c, d == 0 modulo m -> cofactors m x c d c (start m x).
Proof. exact Cofactors.cofactors_start. Qed.

(* routines.stretch.showNumbers, at each later cut. *)
Theorem cofactors_follow : forall m x c d e d' e' M shift s t,
  odd m -> takes M shift s t -> cofactors m x c d e s ->
  pow2 shift * d' == top M d e modulo m -> pow2 shift * e' == bottom M d e modulo m ->
  cofactors m x c d' e' t.
Proof. exact Cofactors.cofactors_follow. Qed.

(* routines.Routine.ProveInverse, where the last matrix is still to be applied. *)
Theorem cofactors_times_matrix : forall m x c d e M shift s t,
  takes M shift s t -> cofactors m x c d e s ->
  cofactors m x (c * pow2 shift) (top M d e) (bottom M d e) t.
Proof. exact Cofactors.cofactors_times_matrix. Qed.

(* Cofactors in Go *)

(* methods.rounds.start. *)
Theorem df_eg_start : forall m x, df 0 (start m x) = 4 * m /\ eg 0 (start m x) = 4 * x + 1.
Proof. exact Cofactors.df_eg_start. Qed.

(* methods.rounds.prove. *)
Theorem df_eg_follow : forall i n s, odd (f s) ->
  let M := steps_matrix n (steps i s) in
  df (i + n) s = top M (df i s) (eg i s) /\ eg (i + n) s = bottom M (df i s) (eg i s).
Proof. exact Cofactors.df_eg_follow. Qed.

(* methods.Prover.fits. *)
Theorem df_eg_in_range : forall m x n, 0 <= x < m ->
  let most := pow2 (n + 2) * m + pow2 n in
  within (df n (start m x)) most /\ within (eg n (start m x)) most.
Proof. exact Cofactors.df_eg_in_range. Qed.

(* methods.walk.requireInverse, methods.invariant.fill and methods.walk.end. *)
Theorem exact_cofactors : forall m x n, odd m ->
  let M := steps_matrix n (start m x) in
  let s := steps n (start m x) in
  v M * x == pow2 n * f s modulo m /\
  - pow2 n < v M <= pow2 n /\ - pow2 n < r M <= pow2 n /\
  (v M = pow2 n -> f s = x).
Proof. exact Cofactors.exact_cofactors. Qed.

(* The ending *)

(* claims.Field.End. That g is 0 after claims.Field.NeededSteps is the theorem of Bernstein
   and Harrison, which is not proved here. *)
Theorem f_ends_as_gcd : forall m x needed n,
  odd m -> g (steps needed (start m x)) = 0 -> (needed <= n)%nat ->
  Z.abs (f (steps n (start m x))) = Z.gcd m x.
Proof. exact Ending.f_ends_as_gcd. Qed.

(* claims.Field.End: its cases leave none out. *)
Theorem four_endings : forall m x n, odd m -> 0 <= x < m ->
  let s := steps n (start m x) in
  f s = 1 \/ f s = -1 \/ 1 <= (f s - 1) / 2 <= m / 2 \/ - (m / 2) - 1 <= (f s - 1) / 2 <= -2.
Proof. exact Ending.four_endings. Qed.

(* claims.Field.End and methods.walk.end, for a prime. *)
Theorem only_zero_has_no_inverse : forall m x n, prime m -> 0 <= x < m -> ~ coprime m x ->
  x = 0 /\ f (steps n (start m x)) = m /\ v (steps_matrix n (start m x)) = 0.
Proof. exact Ending.only_zero_has_no_inverse. Qed.

(* In the next three, unit is One², which is what the limbs of x and of its inverse must
   multiply to. *)

(* claims.Ending.RequireInverse, where f is not ±1. *)
Theorem no_inverse : forall m x z unit,
  coprime m unit -> ~ coprime m x -> ~ z * x == unit modulo m.
Proof. intros m x z unit Hunit Hx Hz. now apply Hx, (Ending.unit_has_coprime_factors m x z unit). Qed.

(* claims.Ending.Factor, where f is the sign. *)
Theorem inverse_from_cofactor : forall m x sign c d unit reciprocal k z,
  sign = 1 \/ sign = -1 -> coprime m c -> d * x == c * sign modulo m ->
  reciprocal * unit == 1 modulo m -> k == c * reciprocal * sign modulo m ->
  k * z == d modulo m -> z * x == unit modulo m.
Proof. exact Ending.inverse_from_cofactor. Qed.

(* claims.Ending.RequireInverse, which shows only that z is at most m. *)
Theorem inverse_is_not_m : forall m x z unit reciprocal,
  1 < m -> reciprocal * unit == 1 modulo m -> z * x == unit modulo m -> z <> m.
Proof. exact Ending.inverse_is_not_m. Qed.

(* Batches. Element j belongs to the chain j mod lanes, and p j is the product before it. *)

(* routines.Passes.Prove: the ends of the chains are not 0. *)
Theorem chains_are_units : forall m scale lanes n (x p : nat -> Z),
  prime m -> (0 < lanes)%nat ->
  (forall j, (j < lanes)%nat -> p j == 1 modulo m) ->
  (forall j, (j < n)%nat -> 0 < x j < m /\ scale * p (j + lanes)%nat == p j * x j modulo m) ->
  forall j, (j < n + lanes)%nat -> ~ (m | p j).
Proof. exact Chains.chains_are_units. Qed.

(* routines.Passes.Prove, whose q is inverse here: z is the inverse of element j. *)
Theorem chains_invert : forall m scale unit lanes n (x p inverse : nat -> Z),
  coprime m scale -> (0 < lanes)%nat ->
  (forall l, (l < lanes)%nat -> inverse (n + l)%nat * p (n + l)%nat == unit modulo m) ->
  (forall j, (j < n)%nat ->
    scale * p (j + lanes)%nat == p j * x j modulo m /\
    scale * inverse j == inverse (j + lanes)%nat * x j modulo m) ->
  forall j z, (j < n)%nat -> scale * z == inverse (j + lanes)%nat * p j modulo m ->
  z * x j == unit modulo m.
Proof. exact Chains.chains_invert. Qed.

(* Square roots. Here m − 1 is k·2^(n+1), and the order of the base is 2^(n+1). *)

(* methods.roots.symbol: the unknown e. *)
Theorem has_logarithm : forall m n k base x,
  prime m -> m - 1 = k * pow2 (S n) -> base ^ pow2 n == -1 modulo m -> ~ (m | x) ->
  exists e, 0 <= e < pow2 (S n) /\ x ^ k == base ^ e modulo m.
Proof. exact Roots.has_logarithm. Qed.

(* methods.roots.symbol: if the logarithm is odd, then a/b has no root. Sqrt has b = 1. *)
Theorem odd_logarithm : forall m n k base a b e z,
  prime m -> m - 1 = k * pow2 (S n) -> base ^ pow2 n == -1 modulo m -> ~ (m | a * b) ->
  0 <= e -> (a * b) ^ k == base ^ (2 * e + 1) modulo m -> ~ z * z * b == a modulo m.
Proof. exact Roots.odd_logarithm. Qed.

(* methods.roots.requireEven. *)
Theorem negation_of_odd : forall m a, odd m -> odd a -> 0 <= a < m -> ~ odd (- a mod m).
Proof. exact Roots.negation_of_odd. Qed.

(* The Legendre symbol *)

(* claims.Symbol.Take and Run. *)
Theorem counts_in_range : forall n s,
  0 <= flips n s <= 2 * Z.of_nat n /\ 0 <= turns n s <= Z.of_nat n.
Proof. exact Turns.counts_in_range. Qed.

(* claims.Symbol.Run. The high parts are even, as the low fields have n + 1 bits of f and g. *)
Theorem tracked_counts : forall w n s hf hg,
  w = 64%nat \/ w = 32%nat -> (2 <= n < w / 3)%nat ->
  odd (f s) -> short n (low n s (2 * hf) (2 * hg)) ->
  let p := pack (w / 3) n s (2 * hf) (2 * hg) in
  let before := xor_before n p in
  let both := xor_both n p in
  flips n s == bit 0 (half_f p 0) + bit 0 (half_f p n) + bit 0 both + bit 1 before modulo 2 /\
  turns n s == 2 * bit (w - 1) before + 2 * bit (w - 1) both + bit (w - 1) (half_f p n) modulo 4.
Proof. exact Tracked.tracked_counts. Qed.

(* claims.Symbol.add. *)
Theorem flips_add : forall i n s, flips (i + n) s = flips i s + flips n (steps i s).
Proof. exact Turns.flips_add. Qed.

(* claims.Symbol.add. *)
Theorem turns_follow : forall i n s,
  turns (i + n) s = recount (turns i s) (turns n (steps i s)) (side (steps_matrix (i + n) s)).
Proof. exact Turns.turns_follow. Qed.

(* claims.Symbol.Apply. *)
Theorem changes_follow : forall i n s, odd (f s) -> 0 < f s ->
  changes (i + n) s = recount (changes i s) (turns n (steps i s)) (negative (f (steps (i + n) s))).
Proof. exact Turns.changes_follow. Qed.

(* claims.Symbol.Apply. The difference needed − n stops at 0. *)
Theorem numbers_shrink : forall m x needed n,
  prime m -> odd m -> 0 < x < m -> g (steps needed (start m x)) = 0 ->
  let s := steps n (start m x) in
  within (f s) (pow2 (needed - n)) /\ within (g s) (pow2 (needed - n)).
Proof. exact Symbol.numbers_shrink. Qed.

(* claims.Symbol.Apply, of a result that claims.RequireApplied accepts. *)
Theorem exact_quotient : forall bits shift result dropped number,
  (shift < bits)%nat -> signed (bits - shift) result -> unsigned shift dropped ->
  signed bits (pow2 shift * number) ->
  pow2 shift * result + dropped == pow2 shift * number modulo pow2 bits -> result = number.
Proof. exact Symbol.exact_quotient. Qed.

(* claims.Symbol.Value. The sign rule is Hamburg's theorem, which is not proved here. *)
Theorem symbol_from_counts : forall m x needed n,
  prime m -> odd m -> sign_rule m -> 0 < x < m ->
  g (steps needed (start m x)) = 0 -> (needed <= n)%nat ->
  let s := start m x in
  is_square m x <-> (is_3_or_5 m + flips n s + (changes n s + 1) / 2) mod 2 = 0.
Proof. exact Symbol.symbol_from_counts. Qed.

(* claims.Symbol.Value. Limbs hold a value times 1 or R, which is an even power of two. *)
Theorem symbol_of_limbs : forall m value limbs k,
  odd m -> limbs == value * pow2 (2 * k) modulo m -> (is_square m limbs <-> is_square m value).
Proof. exact Symbol.symbol_of_limbs. Qed.

(* No Go relies on this. It shows that sign_rule is stated rightly, as far as a test can. *)
Theorem sign_rule_of_small_primes :
  Forall sign_rule (3 :: 5 :: 7 :: 11 :: 13 :: 17 :: 19 :: 23 :: 97 :: 101 :: 103 :: 107 :: nil).
Proof. exact Symbol.sign_rule_of_small_primes. Qed.

(* Even moduli *)

(* methods.evenInverse.prove. *)
Theorem inverses_join : forall k q x a b z, odd q ->
  a * x == 1 modulo pow2 k -> b * x == 1 modulo q -> z == a modulo pow2 k -> z == b modulo q ->
  z * x == 1 modulo pow2 k * q.
Proof. exact Units.inverses_join. Qed.

(* methods.evenInverse.prove: an inverse modulo m would be one modulo each part. *)
Theorem no_inverse_of_part : forall part m x z, (part | m) ->
  z * x == 1 modulo m -> z * x == 1 modulo part.
Proof. exact Units.no_inverse_of_part. Qed.

(* methods.evenInverse.requireResidue. *)
Theorem odd_residue : forall k q x, 0 < q -> (x * pow2 k) mod (q * pow2 k) = x mod q * pow2 k.
Proof. exact Units.odd_residue. Qed.

(* methods.run.watchBarrett. Here low is 2 to the width of all limbs of m but the top one,
   and low·high is R². *)
Theorem barrett_remainder : forall m low high t, 0 < low <= m -> 0 < high -> 0 <= t < low * high ->
  0 <= t - t / low * (low * high / m) / high * m < 3 * m.
Proof. exact Units.barrett_remainder. Qed.

(* methods.Prover.proveLifting. *)
Theorem limb_clears : forall m x w t z,
  w * x == 1 modulo m -> z == - (t * w) modulo m -> z * x == - t modulo m.
Proof. exact Units.limb_clears. Qed.

(* Euler's theorem *)

(* claims.Field.Order, for one factor. *)
Theorem units_of_prime_power : forall p a x, prime p -> 0 <= a -> ~ (p | x) ->
  x ^ ((p - 1) * p ^ a) == 1 modulo p ^ a * p.
Proof. exact Units.units_of_prime_power. Qed.

(* claims.Field.Order, for a power of two from 8 up. *)
Theorem units_of_pow2 : forall a x, 0 <= a -> odd x -> x ^ (2 * 2 ^ a) == 1 modulo 2 ^ a * 8.
Proof. exact Units.units_of_pow2. Qed.

(* claims.Field.Order, which takes in one factor at a time. *)
Theorem orders_join : forall a b i j n x,
  coprime a b -> 0 < i -> 0 < j -> 0 <= n -> (i | n) -> (j | n) ->
  x ^ i == 1 modulo a -> x ^ j == 1 modulo b -> x ^ n == 1 modulo a * b.
Proof. exact Units.orders_join. Qed.

(* methods.run.euler, for an x without an inverse. *)
Theorem power_gives_inverse : forall m c x n, 0 < n ->
  c * x ^ n == 1 modulo m -> exists z, z * x == 1 modulo m.
Proof. exact Units.power_gives_inverse. Qed.

(* Other facts *)

(* methods.Prover.proveInversion, for a power. *)
Theorem fermat : forall m x, prime m -> 0 < x < m -> x ^ (m - 2) * x == 1 modulo m.
Proof. exact Fermat.fermat. Qed.

(* words.Unit.combine: the range of its result. *)
Theorem or_xor_keep_width : forall bits parts, Forall (unsigned bits) parts ->
  unsigned bits (or_of parts) /\ unsigned bits (xor_of parts).
Proof. exact Bits.or_xor_keep_width. Qed.

(* words.Unit.combine: an XOR is at least the difference of its two parts. *)
Theorem xor_bounds : forall bits a b, unsigned bits a -> unsigned bits b ->
  unsigned (bits + 1) (Z.lxor a b - a + b).
Proof. exact Bits.xor_bounds. Qed.

(* words.Unit.combine: an OR lies between the mean and the sum of its parts. *)
Theorem or_bounds : forall bits extra parts,
  Forall (unsigned bits) parts -> Z.of_nat (length parts) < pow2 extra ->
  unsigned (bits + extra) (sum_of parts - or_of parts) /\
  unsigned (bits + extra) (Z.of_nat (length parts) * or_of parts - sum_of parts).
Proof. exact Bits.or_bounds. Qed.

(* words.Unit.xorBit. *)
Theorem bit_of_xor : forall i parts, bit i (xor_of parts) = sum_of (map (bit i) parts) mod 2.
Proof. exact Bits.bit_of_xor. Qed.
