(* Counting changes of sign by the half turns of the row of f.

   A step doubles that row, or swaps it for one that is further round by less than half a
   turn. So any linear function of the row changes sign as often as the row changes side, or
   once more. f is such a function, and so is the side of a longer run's row. *)

From Lemmas Require Export Matrices.

Lemma negative_cases a : a < 0 /\ negative a = 1 \/ 0 <= a /\ negative a = 0.
Proof. unfold negative. destruct (Z.ltb_spec a 0); lia. Qed.

Lemma side_cases M :
  (v M < 0 \/ v M = 0 /\ u M < 0) /\ side M = 1 \/ (0 < v M \/ v M = 0 /\ 0 <= u M) /\ side M = 0.
Proof.
  unfold side. pose proof (negative_cases (u M)).
  pose proof (negative_cases (2 * v M - negative (u M))). lia.
Qed.

Lemma row_is_not_zero n s : u (steps_matrix n s) <> 0 \/ v (steps_matrix n s) <> 0.
Proof. pose proof (determinant n s) as H. pose proof (pow2_positive n). cbv zeta in H. nia. Qed.

(* Sums *)

Lemma sum_splits i n term :
  over Z.add (i + n) term = over Z.add i term + over Z.add n (fun j => term (i + j)%nat).
Proof.
  induction n as [|n IH]; [rewrite Nat.add_0_r|rewrite Nat.add_succ_r]; cbn [over]; lia.
Qed.

Lemma same_terms op n a b : (forall j, a j = b j) -> over op n a = over op n b.
Proof. intros H. induction n as [|n IH]; cbn [over]; congruence. Qed.

Lemma flips_add i n s : flips (i + n) s = flips i s + flips n (steps i s).
Proof.
  unfold flips, count. rewrite sum_splits. f_equal. apply same_terms.
  intros j. now rewrite <- Nat.add_succ_r, !steps_add.
Qed.

Lemma switches_succ n sign : switches (S n) sign = switches n sign + Z.abs (sign n - sign (S n)).
Proof. reflexivity. Qed.

Lemma switches_add i n sign :
  switches (i + n) sign = switches i sign + switches n (fun j => sign (i + j)%nat).
Proof.
  unfold switches. rewrite sum_splits. f_equal. apply same_terms.
  intros j. now rewrite Nat.add_succ_r.
Qed.

Lemma switches_parity n sign : (switches n sign + sign O + sign n) mod 2 = 0.
Proof. induction n as [|n IH]; [change (switches 0 sign) with 0|rewrite switches_succ]; lia. Qed.

Lemma counts_in_range n s : 0 <= flips n s <= 2 * Z.of_nat n /\ 0 <= turns n s <= Z.of_nat n.
Proof.
  unfold flips, count, turns, switches. split; (induction n as [|n IH]; cbn [over]; [lia|]).
  - unfold from_1_to_3 at 2 4, is_3_or_5 at 2 4. destruct (andb _ _), (orb _ _); lia.
  - pose proof (side_cases (steps_matrix n s)). pose proof (side_cases (steps_matrix (S n) s)). lia.
Qed.

(* Half turns *)

Lemma row_moves n s :
  let M := steps_matrix n s in
  let N := steps_matrix (S n) s in
  u N = 2 * u M /\ v N = 2 * v M \/ 0 < u M * v N - v M * u N.
Proof.
  pose proof (determinant n s) as H. pose proof (pow2_positive n). cbv zeta in *.
  cbn [steps_matrix]. unfold product, top. step_cases (steps n s); [left|right|left]; lia.
Qed.

(* 1 if the function's sign has changed once more than the row's side, and otherwise 0. *)
Definition ahead a b M := Z.abs (Z.abs (negative (top M a b) - negative a) - side M).

Lemma one_move a b M N : a <> 0 -> top M a b <> 0 -> top N a b <> 0 ->
  u N = 2 * u M /\ v N = 2 * v M \/ 0 < u M * v N - v M * u N ->
  Z.abs (negative (top M a b) - negative (top N a b)) - Z.abs (side M - side N) =
  ahead a b N - ahead a b M.
Proof.
  unfold ahead. intros Ha HM HN [[Hu Hv]|Hcross].
  - replace (side N) with (side M) by (pose proof (side_cases M); pose proof (side_cases N); lia).
    replace (negative (top N a b)) with (negative (top M a b)); [lia|].
    replace (top N a b) with (2 * top M a b) by (unfold top; rewrite Hu, Hv; ring).
    pose proof (negative_cases (top M a b)). pose proof (negative_cases (2 * top M a b)). lia.
  - assert (H : top M a b * v N - top N a b * v M = a * (u M * v N - v M * u N))
      by (unfold top; ring).
    assert (weak : forall M, v M <= 0 /\ side M = 1 \/ 0 <= v M /\ side M = 0)
      by (intros L; pose proof (side_cases L); lia).
    revert H Hcross HM HN. generalize (u M * v N - v M * u N) (top M a b) (top N a b).
    intros cross x y H Hcross Hx Hy.
    destruct (negative_cases a) as [[? ->]|[? ->]], (negative_cases x) as [[? ->]|[? ->]],
      (negative_cases y) as [[? ->]|[? ->]], (weak M) as [[? ->]|[? ->]], (weak N) as [[? ->]|[? ->]];
      try reflexivity; exfalso; clear weak; nia.
Qed.

Definition sign_follows s a b n (sign : nat -> Z) := forall j, (j <= n)%nat ->
  top (steps_matrix j s) a b <> 0 /\ sign j = negative (top (steps_matrix j s) a b).

Lemma switches_are_turns s a b n sign : sign_follows s a b n sign ->
  switches n sign = turns n s + ahead a b (steps_matrix n s).
Proof.
  intros H.
  assert (Hfirst : top (steps_matrix 0 s) a b = a) by (unfold top; cbn [steps_matrix u v]; ring).
  assert (Ha : a <> 0) by (rewrite <- Hfirst; apply H; lia).
  induction n as [|n IH].
  - unfold ahead. now rewrite Hfirst, Z.sub_diag.
  - destruct (H n) as [Hn Hsign], (H (S n)) as [Hnext Hnext_sign]; [lia..|].
    unfold turns in *. rewrite !switches_succ, Hsign, Hnext_sign, IH by (intros j Hj; apply H; lia).
    pose proof (one_move a b _ _ Ha Hn Hnext (row_moves n s)) as Hmove. clear - Hmove. lia.
Qed.

Lemma recount_switches s a b i n sign :
  sign O = 0 -> sign_follows s a b n (fun j => sign (i + j)%nat) ->
  switches (i + n) sign = recount (switches i sign) (turns n s) (sign (i + n)%nat).
Proof.
  intros Hfirst H. pose proof (switches_parity (i + n) sign) as Hparity.
  rewrite switches_add, (switches_are_turns _ _ _ _ _ H), Hfirst in *.
  assert (Hahead : 0 <= ahead a b (steps_matrix n s) <= 1).
  { unfold ahead. set (M := steps_matrix n s). clear.
    pose proof (negative_cases (top M a b)). pose proof (negative_cases a).
    destruct (side_cases M) as [[_ ->]|[_ ->]]; lia. }
  unfold recount. lia.
Qed.

Lemma changes_follow i n s : odd (f s) -> 0 < f s ->
  changes (i + n) s = recount (changes i s) (turns n (steps i s)) (negative (f (steps (i + n) s))).
Proof.
  intros Hodd Hpositive. set (t := steps i s).
  apply (recount_switches t (f t) (g t) i n (fun j => negative (f (steps j s)))).
  - cbn [steps]. pose proof (negative_cases (f s)). lia.
  - intros j _. rewrite steps_add. fold t. apply (f_stays_odd i) in Hodd. fold t in Hodd.
    destruct (matrix_equations j t Hodd) as [<- _].
    assert (Hf : f (steps j t) <> 0) by (apply (f_stays_odd j) in Hodd; unfold odd in Hodd; lia).
    pose proof (pow2_positive j). clear Hodd.
    pose proof (negative_cases (f (steps j t))). pose proof (negative_cases (pow2 j * f (steps j t))).
    nia.
Qed.

(* A number that has the fields u and v, above something small, has the row's side as its sign. *)
Lemma sign_is_side M small a b : u M <> 0 \/ v M <> 0 ->
  Z.abs small < a -> Z.abs small + a * Z.abs (u M) < b ->
  small + top M a b <> 0 /\ side M = negative (small + top M a b).
Proof.
  intros Hrow Ha Hb. pose proof (negative_cases (small + top M a b)) as Hsign. unfold top in *.
  assert (Hu : Z.abs (u M * a) = a * Z.abs (u M)) by (rewrite Z.abs_mul; lia).
  assert (0 < b) by lia.
  assert (v M < 0 -> v M * b <= - b) by (clear - H; nia).
  assert (0 < v M -> b <= v M * b) by (clear - H; nia).
  assert (u M < 0 -> u M * a <= - a) by (clear - Ha; nia).
  assert (0 < u M -> a <= u M * a) by (clear - Ha; nia).
  destruct (side_cases M) as [[[?|[Hv ?]] ->]|[[?|[Hv ?]] ->]]; try rewrite Hv in *; lia.
Qed.

Lemma turns_follow i n s :
  turns (i + n) s = recount (turns i s) (turns n (steps i s)) (side (steps_matrix (i + n) s)).
Proof.
  set (E := steps_matrix i s). set (large := pow2 (i + n) + 1).
  apply (recount_switches (steps i s) (top E 1 large) (bottom E 1 large) i n
           (fun j => side (steps_matrix j s))); [reflexivity|].
  intros j Hj. rewrite <- top_product. unfold E. rewrite <- matrices_multiply.
  apply (sign_is_side _ 0); [apply row_is_not_zero|lia|].
  destruct (rows_in_range (i + j) s) as [Hrow _]. unfold row, within in Hrow.
  pose proof (pow2_monotone (i + j) (i + n)). lia.
Qed.
