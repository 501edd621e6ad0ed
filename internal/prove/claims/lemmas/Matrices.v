(* The matrix of some steps: what it does, and how large its entries are. *)

From Lemmas Require Export Steps.

Lemma top_product A B a b : top (product A B) a b = top A (top B a b) (bottom B a b).
Proof. unfold product, top, bottom. project. ring. Qed.

Lemma bottom_product A B a b : bottom (product A B) a b = bottom A (top B a b) (bottom B a b).
Proof. unfold product, top, bottom. project. ring. Qed.

Lemma matrices_multiply i n s :
  steps_matrix (i + n) s = product (steps_matrix n (steps i s)) (steps_matrix i s).
Proof.
  induction n as [|n IH].
  - rewrite Nat.add_0_r. cbn [steps_matrix]. destruct (steps_matrix i s).
    unfold product, top, bottom. project. f_equal; ring.
  - rewrite Nat.add_succ_r. cbn [steps_matrix]. rewrite IH, steps_add.
    unfold product, top, bottom. project. f_equal; ring.
Qed.

Lemma matrix_equations n s : odd (f s) ->
  pow2 n * f (steps n s) = top (steps_matrix n s) (f s) (g s) /\
  pow2 n * g (steps n s) = bottom (steps_matrix n s) (f s) (g s).
Proof.
  intros Hodd. induction n as [|n [IHf IHg]]; cbn [steps steps_matrix].
  - rewrite pow2_0. unfold top, bottom. project. lia.
  - rewrite top_product, bottom_product, <- IHf, <- IHg, pow2_succ.
    apply (f_stays_odd n) in Hodd. set (t := steps n s) in *.
    assert (H : 2 * f (step t) = top (step_matrix t) (f t) (g t) /\
                2 * g (step t) = bottom (step_matrix t) (f t) (g t))
      by (unfold odd, top, bottom in *; step_cases t; lia).
    rewrite (Z.mul_comm 2), <- !Z.mul_assoc. destruct H as [-> ->].
    unfold top, bottom. split; ring.
Qed.

(* A row's absolute values sum to at most the limit, and neither entry is −limit. *)
Definition row a b limit :=
  within (a + b) limit /\ within (a - b) limit /\ - limit < a /\ - limit < b.

Lemma rows_in_range n s :
  let M := steps_matrix n s in row (u M) (v M) (pow2 n) /\ row (q M) (r M) (pow2 n).
Proof.
  unfold row, within. induction n as [|n IH]; cbn [steps_matrix].
  - rewrite pow2_0. project. lia.
  - rewrite pow2_succ. unfold product, top, bottom. step_cases (steps n s); lia.
Qed.

Lemma top_row_is_even n s :
  exists a b, u (steps_matrix (S n) s) = 2 * a /\ v (steps_matrix (S n) s) = 2 * b.
Proof.
  cbn [steps_matrix]. set (M := steps_matrix n s). unfold product, top.
  step_cases (steps n s); [exists (u M), (v M)|exists (q M), (r M)|exists (u M), (v M)]; lia.
Qed.

Lemma determinant n s : let M := steps_matrix n s in u M * r M - v M * q M = pow2 n.
Proof.
  cbv zeta. induction n as [|n IH]; [reflexivity|]. cbn [steps_matrix].
  rewrite pow2_succ, <- IH. unfold product, top, bottom. step_cases (steps n s); ring.
Qed.

Lemma matrix_takes n s : odd (f s) -> takes (steps_matrix n s) n s (steps n s).
Proof.
  intros Hodd. destruct (matrix_equations n s Hodd) as [Hf Hg].
  split; [exact Hf|]. split; [exact Hg|]. clear.
  pose proof (rows_in_range n s) as H. unfold row, within in H. cbv zeta in H. lia.
Qed.

Lemma scaled_identity_takes shift s : takes (Matrix (pow2 shift) 0 0 (pow2 shift)) shift s s.
Proof. pose proof (pow2_positive shift). unfold takes, top, bottom. project. lia. Qed.

Lemma entries_in_range M shift s t : takes M shift s t ->
  within (u M) (pow2 shift) /\ within (v M) (pow2 shift) /\
  within (q M) (pow2 shift) /\ within (r M) (pow2 shift).
Proof. intros (_ & _ & Htop & Hbottom). unfold within. lia. Qed.

Lemma rows_do_not_enlarge M shift s t a b most :
  takes M shift s t -> within a most -> within b most ->
  within (top M a b) (pow2 shift * most) /\ within (bottom M a b) (pow2 shift * most).
Proof. intros (_ & _ & Htop & Hbottom) Ha Hb. split; now apply row_within. Qed.
