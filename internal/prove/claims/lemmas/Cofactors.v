(* Cofactors: the numbers that, times x, are congruent to multiples of f and g. *)

From Lemmas Require Export Matrices.

(* The assembly reduces its cofactors modulo m, and divides them by 2^shift. *)

Lemma cofactors_start m x d c : d == 0 modulo m -> cofactors m x c d c (start m x).
Proof.
  intros Hd. unfold cofactors, start. project. split.
  - apply (combine Hd (Z.divide_refl m) x (- c)). ring.
  - exists 0. ring.
Qed.

Lemma cofactors_times_matrix m x c d e M shift s t :
  takes M shift s t -> cofactors m x c d e s ->
  cofactors m x (c * pow2 shift) (top M d e) (bottom M d e) t.
Proof.
  intros (Hf & Hg & _) [Hd He]. unfold cofactors. rewrite <- !Z.mul_assoc, Hf, Hg.
  unfold top, bottom. split.
  - apply (combine Hd He (u M) (v M)). ring.
  - apply (combine Hd He (q M) (r M)). ring.
Qed.

Lemma cofactors_follow m x c d e d' e' M shift s t :
  odd m -> takes M shift s t -> cofactors m x c d e s ->
  pow2 shift * d' == top M d e modulo m -> pow2 shift * e' == bottom M d e modulo m ->
  cofactors m x c d' e' t.
Proof.
  intros Hodd HM Hold Hd' He'.
  destruct (cofactors_times_matrix _ _ _ _ _ _ _ _ _ HM Hold) as [Hd He].
  split; apply (cancel_pow2 m shift _ Hodd).
  - apply (combine Hd Hd' 1 x). ring.
  - apply (combine He He' 1 x). ring.
Qed.

(* The Go code keeps exact cofactors, the entries v and r, in the low bits of df and eg. *)

Lemma df_eg_start m x : df 0 (start m x) = 4 * m /\ eg 0 (start m x) = 4 * x + 1.
Proof.
  unfold df, eg, start. cbn [steps steps_matrix]. project. change (pow2 (0 + 2)) with 4. lia.
Qed.

Lemma df_eg_follow i n s : odd (f s) ->
  let M := steps_matrix n (steps i s) in
  df (i + n) s = top M (df i s) (eg i s) /\ eg (i + n) s = bottom M (df i s) (eg i s).
Proof.
  intros Hodd M. destruct (matrix_equations n _ (f_stays_odd i s Hodd)) as [Hf Hg].
  unfold df, eg. rewrite matrices_multiply, steps_add.
  replace (i + n + 2)%nat with (i + 2 + n)%nat by lia.
  rewrite (pow2_add (i + 2) n), <- !Z.mul_assoc, Hf, Hg.
  subst M. unfold product, top, bottom. project. split; ring.
Qed.

Lemma df_eg_in_range m x n : 0 <= x < m ->
  let most := pow2 (n + 2) * m + pow2 n in
  within (df n (start m x)) most /\ within (eg n (start m x)) most.
Proof.
  intros Hx. unfold df, eg.
  assert (scale : forall a, within a m -> within (pow2 (n + 2) * a) (pow2 (n + 2) * m))
    by (pose proof (pow2_positive (n + 2)); unfold within; nia).
  destruct (numbers_stay_within n (start m x) m) as [Hf%scale Hg%scale];
    try (unfold within, start; project; lia).
  pose proof (rows_in_range n (start m x)) as H. unfold row, within in *. cbv zeta in *. lia.
Qed.

Lemma exact_cofactors m x n : odd m ->
  let M := steps_matrix n (start m x) in
  let s := steps n (start m x) in
  v M * x == pow2 n * f s modulo m /\
  - pow2 n < v M <= pow2 n /\ - pow2 n < r M <= pow2 n /\
  (v M = pow2 n -> f s = x).
Proof.
  intros Hodd M s. destruct (matrix_equations n (start m x) Hodd) as [Hf _].
  change (pow2 n * f s = u M * m + v M * x) in Hf.
  pose proof (rows_in_range n (start m x)) as Hrows. fold M in Hrows.
  unfold row, within in Hrows. cbv zeta in Hrows.
  split; [exists (- u M); lia|]. split; [lia|]. split; [lia|].
  (* If v is 2^n, the bound on the row leaves nothing for u. *)
  intros Hv. replace (u M) with 0 in Hf by lia. rewrite Hv in Hf.
  apply (Z.mul_reg_l _ _ (pow2 n)); lia.
Qed.
