(* Sums over lists, and membership, as General.v defines them. *)

From Coq Require Import Bool PeanoNat Lia Lra Permutation.
From ExactAudit Require Import General.

Lemma has_spec l i : has l i = true <-> In i l.
Proof.
  unfold has. rewrite existsb_exists. split; [now intros (j & ? & ->%Nat.eqb_eq)|].
  exists i. now rewrite Nat.eqb_refl.
Qed.

Lemma has_app l m i : has (l ++ m) i = has l i || has m i.
Proof. apply existsb_app. Qed.

Lemma in_indices {A} (l : list A) i : In i (indices l) <-> (i < length l)%nat.
Proof. unfold indices. rewrite in_seq. lia. Qed.

Lemma indices_map {A B} (f : A -> B) l : indices (map f l) = indices l.
Proof. unfold indices. now rewrite map_length. Qed.

Section Totals.
  Context {A : Type}.
  Implicit Types (l m : list A) (f h : A -> R).

  Lemma total_le l f h : (forall a, In a l -> f a <= h a) -> total l f <= total l h.
  Proof. induction l; simpl; intros below; [lra | apply Rplus_le_compat; auto]. Qed.

  Lemma total_eq l f h : (forall a, In a l -> f a = h a) -> total l f = total l h.
  Proof. induction l; simpl; intros same; [easy | f_equal; auto]. Qed.

  Lemma total_plus l f h : total l (fun a => f a + h a) = total l f + total l h.
  Proof. induction l; simpl; lra. Qed.

  Lemma total_scale l c f : total l (fun a => c * f a) = c * total l f.
  Proof. induction l; simpl; lra. Qed.

  Lemma total_constant l c : total l (fun _ => c) = INR (length l) * c.
  Proof. induction l; cbn [total length]; [simpl | rewrite S_INR]; lra. Qed.

  Lemma total_nonnegative l f : (forall a, In a l -> 0 <= f a) -> 0 <= total l f.
  Proof. intros signs%total_le. rewrite total_constant in signs. lra. Qed.

  Lemma total_app l m f : total (l ++ m) f = total l f + total m f.
  Proof. induction l; simpl; lra. Qed.

  Lemma total_map {B} (l : list B) (convert : B -> A) f :
    total (map convert l) f = total l (fun b => f (convert b)).
  Proof. induction l; simpl; lra. Qed.

  Lemma total_filter l test f :
    total (filter test l) f = total l (fun a => if test a then f a else 0).
  Proof. induction l as [|a l IH]; simpl; [easy|]. destruct (test a); simpl; lra. Qed.

  Lemma total_permuted l m f : Permutation l m -> total l f = total m f.
  Proof. induction 1; simpl; lra. Qed.
End Totals.

Lemma chance_range g l i : is_lottery g l -> 0 <= chance l i <= 1.
Proof.
  intros [<- rounds]. split; [apply total_nonnegative | apply total_le];
    intros round [? _]%rounds; destruct (has _ _); lra.
Qed.

(* The expectation of a weighted count of the audited targets. *)
Lemma expected_load {A} (terms : list A) (place : A -> nat) (alpha : A -> R) l :
  total terms (fun t => alpha t * chance l (place t)) =
  total l (fun round => fst round *
    total terms (fun t => if has (snd round) (place t) then alpha t else 0)).
Proof.
  unfold chance. induction l as [|round l IH]; cbn [total].
  - rewrite (total_eq _ _ (fun _ => 0)), total_constant by (intros; ring). ring.
  - rewrite <- IH, <- total_scale, <- total_plus. apply total_eq. intros. destruct (has _ _); ring.
Qed.
