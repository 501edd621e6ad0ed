(* The terms that Theorems.v uses. An auditor reads these two files, and Coq checks the
   rest. Division rounds down, and (d | a) says that d divides a. *)

From Coq Require Import ZArith List.
Open Scope Z_scope.

(* Numbers *)

Definition pow2 (n : nat) := 2 ^ Z.of_nat n.
Definition odd a := a mod 2 = 1.
Definition within a limit := - limit <= a <= limit.
Definition unsigned bits a := 0 <= a < pow2 bits.
Definition coprime a b := Z.gcd a b = 1.
Definition signed bits a := - pow2 (bits - 1) <= a < pow2 (bits - 1).
Definition bit i a := (a / pow2 i) mod 2.
Definition negative a := if a <? 0 then 1 else 0.

Notation "a == b 'modulo' m" := (m | a - b) (at level 70, b at next level).

Definition sum_of := fold_right Z.add 0.
Definition or_of := fold_right Z.lor 0.
Definition xor_of := fold_right Z.lxor 0.

(* Divsteps. zeta is −δ − ½, so it is negative where δ is positive. *)

Record state := State { zeta : Z; f : Z; g : Z }.

Definition start m x := State (-1) m x.

Definition step s :=
  if g s mod 2 =? 0 then State (zeta s - 1) (f s) (g s / 2)
  else if zeta s <? 0 then State (-2 - zeta s) (g s) ((g s - f s) / 2)
  else State (zeta s - 1) (f s) ((g s + f s) / 2).

Fixpoint steps n s :=
  match n with
  | O => s
  | S n => step (steps n s)
  end.

(* Matrices. (u, v) is the row of f, and (q, r) is that of g. *)

Record matrix := Matrix { u : Z; v : Z; q : Z; r : Z }.

Definition top M a b := u M * a + v M * b.
Definition bottom M a b := q M * a + r M * b.

Definition product later earlier :=
  Matrix (top later (u earlier) (q earlier)) (top later (v earlier) (r earlier))
         (bottom later (u earlier) (q earlier)) (bottom later (v earlier) (r earlier)).

Definition step_matrix s :=
  if g s mod 2 =? 0 then Matrix 2 0 0 1
  else if zeta s <? 0 then Matrix 0 2 (-1) 1
  else Matrix 2 0 1 1.

(* The matrix of n steps from s. *)
Fixpoint steps_matrix n s :=
  match n with
  | O => Matrix 1 0 0 1
  | S n => product (step_matrix (steps n s)) (steps_matrix n s)
  end.

(* What a claims.Matrix with this shift promises of the states s and t. *)
Definition takes M shift s t :=
  pow2 shift * f t = top M (f s) (g s) /\
  pow2 shift * g t = bottom M (f s) (g s) /\
  Z.abs (u M) + Z.abs (v M) <= pow2 shift /\
  Z.abs (q M) + Z.abs (r M) <= pow2 shift.

(* Packed words, whose two lower fields have k bits each. *)

(* The numbers with which a run of n steps starts. Their low fields are f and g less 2^n
   times their high parts, and above those is 2^n times the identity matrix. *)
Definition low n s high_f high_g := State (zeta s) (f s - pow2 n * high_f) (g s - pow2 n * high_g).

Definition pack k n s high_f high_g :=
  let l := low n s high_f high_g in State (zeta l) (f l + pow2 (n + k)) (g l + pow2 (n + 2 * k)).

Definition short n l := within (f l) (pow2 n) /\ within (g l) (pow2 n).

Definition fields k low a b := low + pow2 k * a + pow2 (2 * k) * b.

(* The states for which claims.ProveStep proves a step on words of w bits. *)
Definition provable w s :=
  odd (f s) /\
  - pow2 (w - 2) <= zeta s < pow2 (w - 2) /\
  within ((f s - 1) / 2) (3 * pow2 (w - 4)) /\
  within (g s / 2) (3 * pow2 (w - 4)).

(* Cofactors *)

Definition cofactors m x c d e s := d * x == c * f s modulo m /\ e * x == c * g s modulo m.

(* The numbers that the Go code keeps in df and eg, after n steps from s. *)
Definition df n s := v (steps_matrix n s) + pow2 (n + 2) * f (steps n s).
Definition eg n s := r (steps_matrix n s) + pow2 (n + 2) * g (steps n s).

(* The Legendre symbol *)

(* term 0, term 1, …, term (n − 1), joined by an operation. *)
Fixpoint over (op : Z -> Z -> Z) n (term : nat -> Z) :=
  match n with
  | O => 0
  | S n => op (over op n term) (term n)
  end.

(* The sum, over n steps from s, of what a rule makes of f before and after each. *)
Definition count (rule : Z -> Z -> Z) n s :=
  over Z.add n (fun j => rule (f (steps j s)) (f (steps (S j) s))).

Definition from_1_to_3 a b := if andb (a mod 4 =? 1) (b mod 4 =? 3) then 1 else 0.
Definition is_3_or_5 a := if orb (a mod 8 =? 3) (a mod 8 =? 5) then 1 else 0.
Definition falls a b := if andb (0 <? a) (b <? 0) then 1 else 0.

Definition sign_flips := count (fun a b => from_1_to_3 a b + is_3_or_5 b + falls a b).

Definition is_square m x := exists y, y * y == x modulo m.

(* Hamburg's theorem says that this holds of every odd prime. It is not proved here. *)
Definition sign_rule m := forall x n,
  0 < x < m -> g (steps n (start m x)) = 0 ->
  (is_square m x <-> sign_flips n (start m x) mod 2 = 0).

(* What the code counts instead. flips is the first two rules, with the second applied before
   each step. changes is how often f changes sign. turns is how often the row of f changes
   side, where a row has the sign of v, or if v is 0 that of u. *)
Definition flips := count (fun a b => from_1_to_3 a b + is_3_or_5 a).

Definition switches n (sign : nat -> Z) := over Z.add n (fun j => Z.abs (sign j - sign (S j))).
Definition side M := negative (2 * v M - negative (u M)).

Definition changes n s := switches n (fun j => negative (f (steps j s))).
Definition turns n s := switches n (fun j => side (steps_matrix j s)).

(* The sum of two counts, or one more, whichever is odd just if now is 1. *)
Definition recount before more now := before + more + (before + more + now) mod 2.

(* The word of f after j steps on packed numbers, and two XORs over n steps. These are in
   two's complement without end. A machine word holds their low bits. *)
Definition half_f p j := (f (steps j p) - 1) / 2.
Definition xor_before n p := over Z.lxor n (half_f p).
Definition xor_both n p := over Z.lxor n (fun j => Z.land (half_f p j) (half_f p (S j))).
