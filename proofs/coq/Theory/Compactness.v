(** A closed and bounded problem in finitely many variables has a maximum.

    The standard library has this for one variable only, and by the excluded middle. The proof
    here follows better and better points, and narrows them down one coordinate at a time. *)

From Coq Require Import Reals Lra Lia.
Open Scope R_scope.

Section Directions.
  Context {A : Type}.

  (** A filter. [ultimately F P] says that P holds of all points that are far enough along. *)
  Record direction := {
    ultimately : (A -> Prop) -> Prop;
    always : forall P : A -> Prop, (forall a, P a) -> ultimately P;
    both : forall P Q S : A -> Prop,
      ultimately P -> ultimately Q -> (forall a, P a -> Q a -> S a) -> ultimately S;
    proper : ~ ultimately (fun _ => False) }.

  Definition finer (G F : direction) := forall P, ultimately F P -> ultimately G P.

  Definition tends (F : direction) (f : A -> R) (c : R) :=
    forall e, 0 < e -> ultimately F (fun a => c - e < f a < c + e).

  Lemma weaken F (P Q : A -> Prop) : ultimately F P -> (forall a, P a -> Q a) -> ultimately F Q.
  Proof. intros HP H. apply (both F P P); auto. Qed.

  Lemma together F P Q : ultimately F P -> ultimately F Q -> ultimately F (fun a => P a /\ Q a).
  Proof. intros HP HQ. apply (both F P Q); auto. Qed.

  Lemma tends_constant F c : tends F (fun _ => c) c.
  Proof. intros e He. apply always. intros. lra. Qed.

  Lemma tends_plus F f g c d : tends F f c -> tends F g d -> tends F (fun a => f a + g a) (c + d).
  Proof.
    intros Hf Hg e He.
    apply (both F _ _ _ (Hf (e / 2) ltac:(lra)) (Hg (e / 2) ltac:(lra))). intros. lra.
  Qed.

  Lemma tends_minus F f g c d : tends F f c -> tends F g d -> tends F (fun a => f a - g a) (c - d).
  Proof.
    intros Hf Hg e He.
    apply (both F _ _ _ (Hf (e / 2) ltac:(lra)) (Hg (e / 2) ltac:(lra))). intros. lra.
  Qed.

  Lemma tends_times F f g c d : tends F f c -> tends F g d -> tends F (fun a => f a * g a) (c * d).
  Proof.
    intros Hf Hg e He.
    pose proof (Rabs_pos c). pose proof (Rabs_pos d).
    set (size := Rabs c + Rabs d + 1 + e). set (r := e / size).
    assert (Hsize : r * size = e) by (unfold r, size; field; lra).
    assert (Hr : 0 < r < 1) by (unfold size in Hsize; split; nra).
    apply (both F _ _ _ (Hf r (proj1 Hr)) (Hg r (proj1 Hr))). intros a Hc Hd.
    assert (- r * r <= (f a - c) * (g a - d) <= r * r) by (split; nra).
    assert (- Rabs c * r <= c * (g a - d) <= Rabs c * r) by (split_Rabs; split; nra).
    assert (- Rabs d * r <= d * (f a - c) <= Rabs d * r) by (clear - Hc; split_Rabs; split; nra).
    unfold size in Hsize. split; nra.
  Qed.

  Lemma limits_keep_order F f g c d :
    tends F f c -> tends F g d -> ultimately F (fun a => f a <= g a) -> c <= d.
  Proof.
    intros Hf Hg Hle. apply Rnot_lt_le. intros Hlt. apply (proper F).
    apply (both F _ _ _ (tends_minus F f g c d Hf Hg (c - d) ltac:(lra)) Hle). intros. lra.
  Qed.

  (** The upper limit of a bounded function is approached again and again. *)
  Lemma cluster_point F f low high :
    ultimately F (fun a => low <= f a <= high) ->
    exists c, forall e, 0 < e -> ~ ultimately F (fun a => ~ c - e < f a < c + e).
  Proof.
    intros bounded.
    destruct (completeness (fun y => ~ ultimately F (fun a => f a < y))) as [c [upper least]].
    - exists high. intros y Hy. apply Rnot_lt_le. intros ?. apply Hy.
      apply (weaken F _ _ bounded). intros. lra.
    - exists low. intros Hlow. apply (proper F). apply (both F _ _ _ bounded Hlow). intros. lra.
    - exists c. intros e He away.
      enough (c + e <= c) by lra. apply upper. intros below.
      enough (c <= c - e) by lra. apply least. intros y Hy. apply Rnot_lt_le. intros ?. apply Hy.
      apply (both F _ _ _ away below). intros. lra.
  Qed.

  Lemma narrow_one F f low high :
    ultimately F (fun a => low <= f a <= high) -> exists G c, finer G F /\ tends G f c.
  Proof.
    intros bounded. destruct (cluster_point F f low high bounded) as [c Hc].
    unshelve eexists (Build_direction
      (fun P => exists e, 0 < e /\ ultimately F (fun a => c - e < f a < c + e -> P a)) _ _ _).
    - intros P HP. exists 1. split; [lra | apply always; auto].
    - intros P Q S (e & He & HP) (r & Hr & HQ) HS. exists (Rmin e r).
      split; [now apply Rmin_pos |]. pose proof (Rmin_l e r). pose proof (Rmin_r e r).
      apply (both F _ _ _ HP HQ). intros a Pa Qa ?. apply HS; [apply Pa | apply Qa]; lra.
    - intros (e & He & H). exact (Hc e He H).
    - exists c. split.
      + intros P HP. exists 1. split; [lra | apply (weaken F _ _ HP); auto].
      + intros e He. exists e. split; [lra | apply always; auto].
  Qed.

  Lemma narrow_all F (f : nat -> A -> R) low high n :
    (forall i, (i < n)%nat -> ultimately F (fun a => low <= f i a <= high)) ->
    exists G c, finer G F /\ forall i, (i < n)%nat -> tends G (f i) (c i).
  Proof.
    induction n as [| n IH]; intros bounded.
    - exists F, (fun _ => 0). split; [red; auto | lia].
    - destruct IH as (G & c & GF & Hc); [auto |].
      destruct (narrow_one G (f n) low high) as (H & d & HG & Hd); [auto |].
      exists H, (fun i => if Nat.eq_dec i n then d else c i). split; [red; auto |].
      intros i Hi. destruct (Nat.eq_dec i n) as [-> | ?]; [exact Hd |].
      intros e He. apply HG, Hc; [lia | exact He].
  Qed.

  (** The points of a set that is not empty, in order of rising value. *)
  Lemma better_and_better (S : A -> Prop) (value : A -> R) :
    (exists a, S a) ->
    exists F, ultimately F S /\ forall b, S b -> ultimately F (fun a => value b <= value a).
  Proof.
    intros [start Hstart].
    unshelve eexists (Build_direction
      (fun P => exists b, S b /\ forall a, S a -> value b <= value a -> P a) _ _ _).
    - intros P HP. exists start. auto.
    - intros P Q T (b & Sb & HP) (c & Sc & HQ) HT.
      destruct (Rle_dec (value b) (value c)); [exists c | exists b]; split; auto;
        intros; (apply HT; [apply HP | apply HQ]); auto; lra.
    - intros (b & Sb & H). apply (H b Sb). lra.
    - split; [exists start | intros b Sb; exists b]; auto.
  Qed.
End Directions.
