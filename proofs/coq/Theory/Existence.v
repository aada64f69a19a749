(** Every legal game has an optimum, and so has each P_n that is feasible. *)

From Coq Require Import Lra Lia.
From ExactAudit Require Import Theory.Compactness.
From ExactAudit Require Export Theory.OneCurve.

Ltac take_limits :=
  repeat first [apply tends_constant | apply tends_minus | apply tends_plus | apply tends_times];
  auto.

Section Limits.
  Context {A : Type} (F : @direction A).

  Lemma tends_sum n (f : A -> nat -> R) c :
    (forall i, (i < n)%nat -> tends F (fun a => f a i) (c i)) ->
    tends F (fun a => sum n (f a)) (sum n c).
  Proof. induction n; simpl; intros; take_limits. Qed.

  Lemma tends_polynomial c f x :
    tends F f x -> tends F (fun a => polynomial c (f a)) (polynomial c x).
  Proof. intros. induction c; simpl; take_limits. Qed.

  Variables (g : audit_game) (xs : A -> R) (ps : A -> nat -> R) (x : R) (p : nat -> R).
  Hypothesis to_x : tends F xs x.
  Hypothesis to_p : forall i, (i < size g)%nat -> tends F (fun a => ps a i) (p i).

  Lemma tends_attacker r : allowed g r ->
    tends F (fun a => attacker_utility g (xs a) (ps a) r) (attacker_utility g x p r).
  Proof. destruct r; simpl; intros; take_limits. Qed.

  Lemma tends_defender r : allowed g r ->
    tends F (fun a => defender_utility g (xs a) (ps a) r) (defender_utility g x p r).
  Proof.
    assert (cost : tends F (fun a => cost_at g (xs a)) (cost_at g x))
      by (apply tends_times; auto using tends_polynomial).
    destruct r; simpl; intros.
    - revert cost. generalize (cost_at g). intros. take_limits.
    - intros e He. apply (weaken F _ _ (cost e He)). intros. lra.
  Qed.

  (** The constraints of P_r are closed. *)
  Lemma limit_is_outcome r :
    allowed g r -> ultimately F (fun a => outcome g (xs a) (ps a) r) -> outcome g x p r.
  Proof.
    intros Hr outcomes.
    assert (closed : forall f h c d, tends F f c -> tends F h d ->
      (forall a, outcome g (xs a) (ps a) r -> f a <= h a) -> c <= d)
      by (intros f h c d Hf Hh H;
          exact (limits_keep_order F f h c d Hf Hh (weaken F _ _ outcomes H))).
    split; [split; [split | split; [intros i Hi; split |]] | split; [easy | intros s Hs]].
    - apply (closed _ _ _ _ (tends_constant F _) to_x). intros a O. apply O.
    - apply (closed _ _ _ _ to_x (tends_constant F _)). intros a O. apply O.
    - apply (closed _ _ _ _ (tends_constant F _) (to_p i Hi)). intros a O. now apply O.
    - apply (closed _ _ _ _ (to_p i Hi) (tends_constant F _)). intros a O. now apply O.
    - apply (closed _ _ _ _ (tends_sum _ _ _ to_p) (tends_constant F _)). intros a O. apply O.
    - apply (closed _ _ _ _ (tends_attacker s Hs) (tends_attacker r Hr)). intros a O. now apply O.
  Qed.
End Limits.

Theorem each_problem_has_an_optimum g r :
  (exists x p, outcome g x p r) -> exists x p, solves g x p r.
Proof.
  intros (x0 & p0 & start). assert (Hr : allowed g r) by apply start.
  destruct (better_and_better (fun a => outcome g (fst a) (snd a) r)
              (fun a => defender_utility g (fst a) (snd a) r)) as (F & outcomes & rising);
    [now exists (x0, p0) |].
  destruct (narrow_one F fst 0 (max_punishment g)) as (G & x & GF & to_x).
  { apply (weaken F _ _ outcomes). intros a O. apply O. }
  destruct (narrow_all G (fun i a => snd a i) 0 1 (size g)) as (H & p & HG & to_p).
  { intros i Hi. apply GF, (weaken F _ _ outcomes). intros a O. now apply O. }
  assert (tends H fst x) by (intros e He; auto).
  exists x, p. split; [apply (limit_is_outcome H g fst snd); auto |].
  intros x' p' O. eapply (limits_keep_order H);
    [apply tends_constant | apply (tends_defender H g fst snd); auto |].
  apply HG, GF, (rising (x', p') O).
Qed.

Lemma feasible_or_not g r :
  legal g -> (exists x p, outcome g x p r) \/ forall x p, ~ outcome g x p r.
Proof.
  intros L. pose proof (some_punishment g L).
  assert (allowed g r \/ ~ allowed g r) as [Hr | no]
    by (destruct r; simpl; [lia | destruct (dummy_target g); auto]).
  2: { right. intros x p O. apply no, O. }
  destruct (Rle_dec (level g (max_punishment g)) (unaudited g r)).
  - left. exists (max_punishment g). apply one_curve; auto; lra.
  - right. intros x p O. pose proof (outcome_level g L x p r O). destruct O as [[Hx _] _].
    pose proof (level_falls g L x (max_punishment g)). lra.
Qed.

Lemma some_outcome g : legal g -> exists x p r, outcome g x p r.
Proof.
  intros L. exists 0, (fun _ => 0).
  assert (F : feasible g 0 (fun _ => 0)).
  { destruct L. repeat split; try lra. rewrite sum_zero by easy. lra. }
  destruct (highest_attained (size g) (U g) (some_target g L)) as (t & Ht & top).
  assert (below : forall i, (i < size g)%nat -> U g i <= U g t)
    by (rewrite <- top; apply highest_ge).
  destruct (dummy_target g) eqn:dummy; [destruct (Rle_dec (U g t) 0) |];
    [exists Abstain | exists (Attack t) ..]; (split; [exact F | split; [easy |]]);
    intros [i |] Hi; rewrite ?attack_gives; simpl in *; try specialize (below i Hi);
    congruence || lra.
Qed.

Theorem an_optimum_exists g : legal g -> exists x p r, optimal g x p r.
Proof.
  intros L.
  assert (best_of : forall responses, exists x p r, outcome g x p r /\
    forall x' p' r', In r' responses -> outcome g x' p' r' ->
      defender_utility g x' p' r' <= defender_utility g x p r).
  { induction responses as [| s responses (x & p & r & O & best)].
    { destruct (some_outcome g L) as (x & p & r & O). now exists x, p, r. }
    destruct (feasible_or_not g s L) as [(y & q & Os & best_s)%each_problem_has_an_optimum | no].
    - destruct (Rle_dec (defender_utility g y q s) (defender_utility g x p r));
        [exists x, p, r | exists y, q, s]; (split; [easy |]); intros x' p' r' [<- | Hin] O';
        (specialize (best_s _ _ O') || specialize (best _ _ _ Hin O')); lra.
    - exists x, p, r. split; [easy |]. intros x' p' r' [<- | Hin] O'; [now apply no in O' | auto]. }
  destruct (best_of (Abstain :: map Attack (seq 0 (size g)))) as (x & p & r & [F R] & best).
  exists x, p, r. split; [easy | split; [easy |]]. intros x' p' r' F' R'. apply best; [| now split].
  destruct r' as [i |]; [right | now left]. apply in_map, in_seq. destruct R' as [Hi _].
  simpl in Hi. lia.
Qed.
