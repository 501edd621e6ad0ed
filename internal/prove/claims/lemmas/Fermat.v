(* Fermat's little theorem. Multiplying by x permutes the numbers from 1 to p − 1, so it
   does not change their product modulo p. *)

From Coq Require Import List Permutation.
From Lemmas Require Import Arithmetic.

Definition product_of := fold_right Z.mul 1.
Definition residues p := map Z.of_nat (seq 1 (Z.to_nat (p - 1))).

Lemma in_residues p a : In a (residues p) <-> 0 < a < p.
Proof.
  unfold residues. rewrite in_map_iff. split.
  - intros (i & <- & H%in_seq). lia.
  - intros H. exists (Z.to_nat a). rewrite in_seq. lia.
Qed.

Lemma product_of_permutation l l' : Permutation l l' -> product_of l = product_of l'.
Proof. unfold product_of. induction 1; cbn [fold_right]; (congruence || ring). Qed.

Lemma product_of_multiples p x l : p <> 0 ->
  product_of (map (fun a => (x * a) mod p) l) == x ^ Z.of_nat (length l) * product_of l modulo p.
Proof.
  intros Hp. induction l as [|a l IH]; [now exists 0|].
  cbn [map length product_of fold_right]. fold product_of.
  rewrite Nat2Z.inj_succ, Z.pow_succ_r, (Z.mod_eq (x * a)) by lia.
  set (rest := product_of (map _ l)) in *.
  apply (combine IH (Z.divide_refl p) (x * a) (- (x * a / p) * rest)). ring.
Qed.

Lemma cancel_product p l b : prime p -> incl l (residues p) -> (p | product_of l * b) -> (p | b).
Proof.
  intros Hp. induction l as [|a l IH]; cbn [product_of fold_right].
  - now rewrite Z.mul_1_l.
  - intros [Ha%in_residues Hl]%incl_cons_inv H. rewrite <- Z.mul_assoc in H.
    now apply (IH Hl), (Z.gauss p a _ H), prime_coprime.
Qed.

(* Each residue a is x times another, namely a times an inverse of x. *)
Lemma multiples_permute p x : prime p -> 0 < x < p ->
  Permutation (residues p) (map (fun a => (x * a) mod p) (residues p)).
Proof.
  intros Hp Hx. apply NoDup_Permutation_bis.
  - apply FinFun.Injective_map_NoDup; [exact Nat2Z.inj|apply seq_NoDup].
  - now rewrite map_length.
  - intros a Ha%in_residues. apply in_map_iff.
    destruct (Z.gcd_bezout _ _ _ (prime_coprime p x Hp Hx)) as (i & inverse & Hbezout).
    set (b := (inverse * a) mod p).
    assert (Hb : (x * b) mod p = a).
    { unfold b. rewrite Zmult_mod_idemp_r. symmetry.
      apply (Z.mod_unique_pos _ _ (- i * a)); [lia|].
      rewrite <- (Z.mul_1_l a) at 3. rewrite <- Hbezout. ring. }
    exists b. split; [exact Hb|]. apply in_residues.
    assert (b <> 0) by (intros E; rewrite E, Z.mul_0_r, Zmod_0_l in Hb; lia).
    assert (0 <= b < p) by (apply Z.mod_pos_bound; lia).
    clear Hb. clearbody b. lia.
Qed.

Lemma fermat p x : prime p -> 0 < x < p -> x ^ (p - 2) * x == 1 modulo p.
Proof.
  intros Hp Hx. apply (cancel_product p (residues p) _ Hp (incl_refl _)).
  assert (Hlength : Z.of_nat (length (residues p)) = Z.succ (p - 2))
    by (unfold residues; rewrite map_length, seq_length; lia).
  pose proof (product_of_multiples p x (residues p) ltac:(lia)) as H.
  rewrite <- (product_of_permutation _ _ (multiples_permute p x Hp Hx)) in H.
  rewrite Hlength, Z.pow_succ_r in H by lia.
  apply (combine H H (-1) 0). ring.
Qed.
