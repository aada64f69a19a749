(** What the candidates need from calculus: neighbourhoods, and derivatives of sums. *)

From Coq Require Import Lra Lia.
From ExactAudit Require Export Model Theory.Compactness.

(** The points near x. *)
Definition near (x : R) : @direction R.
Proof.
  refine (Build_direction (fun P => exists d, 0 < d /\ forall y, x - d < y < x + d -> P y) _ _ _).
  - intros P HP. exists 1. split; [lra | auto].
  - intros P Q S (d & Hd & HP) (e & He & HQ) HS. exists (Rmin d e). split; [now apply Rmin_pos |].
    pose proof (Rmin_l d e). pose proof (Rmin_r d e). intros. apply HS; [apply HP | apply HQ]; lra.
  - intros (d & Hd & H). apply (H x). lra.
Defined.

Lemma stays_positive f x : derivable_pt f x -> 0 < f x -> ultimately (near x) (fun y => 0 < f y).
Proof.
  intros smooth%derivable_continuous_pt positive. destruct (smooth _ positive) as (d & Hd & close).
  exists d. split; [easy |]. intros y Hy. destruct (Req_dec x y) as [<- | ?]; [easy |].
  assert (Rabs (f y - f x) < f x); [| split_Rabs; lra].
  apply close. split; [easy |]. simpl. unfold R_dist. split_Rabs; lra.
Qed.

Lemma stays_positive_if (condition : Prop) f x :
  condition \/ ~ condition -> derivable_pt f x -> (condition -> 0 < f x) ->
  ultimately (near x) (fun y => condition -> 0 < f y).
Proof.
  intros [yes | no] smooth positive; [| apply always; tauto].
  apply (weaken _ _ _ (stays_positive f x smooth (positive yes))). auto.
Qed.

Lemma peak_is_flat f x :
  derivable_pt f x -> ultimately (near x) (fun y => f y <= f x) -> derivable_pt_lim f x 0.
Proof.
  intros smooth (d & Hd & peak). apply (derive_pt_eq_1 f x 0 smooth).
  apply (deriv_maximum f (x - d) (x + d)); auto; lra.
Qed.

Ltac differentiate :=
  repeat first
    [ assumption | apply derivable_pt_const | apply derivable_pt_id | apply derivable_pt_minus
    | apply derivable_pt_plus | apply derivable_pt_div | apply derivable_pt_mult ].

Lemma derivable_sum n (f : R -> nat -> R) x :
  (forall j, (j < n)%nat -> derivable_pt (fun y => f y j) x) ->
  derivable_pt (fun y => sum n (f y)) x.
Proof. induction n; simpl; intros; differentiate; auto. Qed.

Lemma derivable_polynomial c x : derivable_pt (polynomial c) x.
Proof. induction c; simpl; differentiate. Qed.
