(* Montgomery's trick, on interleaved chains of products that are each divided by a scale. *)

From Lemmas Require Import Arithmetic.

Lemma chains_are_units m scale lanes n (x p : nat -> Z) :
  prime m -> (0 < lanes)%nat ->
  (forall j, (j < lanes)%nat -> p j == 1 modulo m) ->
  (forall j, (j < n)%nat -> 0 < x j < m /\ scale * p (j + lanes)%nat == p j * x j modulo m) ->
  forall j, (j < n + lanes)%nat -> ~ (m | p j).
Proof.
  intros Hm Hlanes Hstart Hlink j. pose proof (prime_ge_2 m Hm) as Htwo.
  induction j as [j IH] using lt_wf_ind. intros Hj Hzero.
  destruct (lt_dec j lanes) as [Hfirst|Hlater].
  - assert (Hone : (m | 1)) by (apply (combine Hzero (Hstart j Hfirst) 1 (-1)); ring).
    apply Z.divide_pos_le in Hone; lia.
  - destruct (Hlink (j - lanes)%nat ltac:(lia)) as [Hx Hp].
    replace (j - lanes + lanes)%nat with j in Hp by lia.
    apply (IH (j - lanes)%nat); [lia|lia|].
    apply (Z.gauss m (x (j - lanes)%nat)); [|now apply prime_coprime].
    apply (combine Hzero Hp scale (-1)). ring.
Qed.

(* A number that comes from inverse and p, times x, is what they multiply to further on. *)
Lemma one_link m scale unit x p later inverse z : coprime m scale ->
  scale * later == p * x modulo m -> inverse * later == unit modulo m ->
  scale * z == inverse * p modulo m -> z * x == unit modulo m.
Proof.
  intros Hscale Hlater Hunit Hz. apply (Z.gauss m scale); [|exact Hscale].
  apply (combine (combine Hz Hlater x (- inverse) _ eq_refl) Hunit 1 scale). ring.
Qed.

Lemma chains_invert m scale unit lanes n (x p inverse : nat -> Z) :
  coprime m scale -> (0 < lanes)%nat ->
  (forall l, (l < lanes)%nat -> inverse (n + l)%nat * p (n + l)%nat == unit modulo m) ->
  (forall j, (j < n)%nat ->
    scale * p (j + lanes)%nat == p j * x j modulo m /\
    scale * inverse j == inverse (j + lanes)%nat * x j modulo m) ->
  forall j z, (j < n)%nat -> scale * z == inverse (j + lanes)%nat * p j modulo m ->
  z * x j == unit modulo m.
Proof.
  intros Hscale Hlanes Hends Hlink.
  assert (Hall : forall k j, (n - j <= k)%nat -> (j < n + lanes)%nat -> inverse j * p j == unit modulo m).
  { induction k as [k IH] using lt_wf_ind. intros j Hk Hj. destruct (lt_dec j n) as [Hin|Hend].
    - destruct (Hlink j Hin) as [Hp Hinverse]. rewrite (Z.mul_comm (p j)) in Hp.
      refine (one_link _ _ _ _ _ _ _ _ Hscale Hp _ Hinverse). apply (IH (k - 1)%nat); lia.
    - replace j with (n + (j - n))%nat by lia. apply Hends. lia. }
  intros j z Hj. apply (one_link _ _ _ _ _ (p (j + lanes)%nat) _ _ Hscale); [now apply Hlink|].
  apply (Hall n); lia.
Qed.
