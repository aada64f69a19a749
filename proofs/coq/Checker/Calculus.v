(* A function whose derivative is never negative does not fall.

   The standard library has this through the mean value theorem, whose proof there assumes the
   excluded middle. This proof needs only that the real numbers are complete. *)

From Coq Require Import Reals Lra.
Open Scope R_scope.

Lemma rises_nearby f x slope : derivable_pt_lim f x slope -> 0 < slope ->
  exists d, 0 < d /\ forall y, (x - d < y <= x -> f y <= f x) /\ (x <= y < x + d -> f x <= f y).
Proof.
  intros derivative positive. destruct (derivative slope positive) as [[d Hd] close].
  simpl in close.
  exists d. split; [easy|]. intros y.
  destruct (Req_dec y x) as [->|apart]; [lra|].
  assert (quotient : x - d < y < x + d -> 0 < (f y - f x) / (y - x)).
  { intros near. specialize (close (y - x)). replace (x + (y - x)) with y in close by ring.
    apply Rabs_def2 in close; [lra|lra|apply Rabs_def1; lra]. }
  assert (f y - f x = (f y - f x) / (y - x) * (y - x)) by (field; lra).
  split; intros near; assert (0 < (f y - f x) / (y - x)) by (apply quotient; lra); nra.
Qed.

Lemma rises_strictly f f' a b : a <= b ->
  (forall x, a <= x <= b -> derivable_pt_lim f x (f' x) /\ 0 < f' x) -> f a <= f b.
Proof.
  intros ordered slopes.
  set (risen x := a <= x <= b /\ f a <= f x).
  destruct (completeness risen) as [m [above least]].
  { exists b. intros x [? _]. lra. } { exists a. split; lra. }
  assert (range : a <= m <= b).
  { split; [apply above; split; lra | apply least; intros x [? _]; lra]. }
  destruct (slopes m range) as [derivative positive].
  destruct (rises_nearby _ _ _ derivative positive) as (d & Hd & near).
  assert (reached : f a <= f m).
  { apply Rnot_lt_le. intros fallen. enough (m <= m - d) by lra.
    apply least. intros x Hx. pose proof (above x Hx). destruct Hx as [_ Hx].
    apply Rnot_lt_le. intros ?. pose proof (proj1 (near x)). lra. }
  destruct (Rlt_dec b (m + d)).
  - pose proof (proj2 (near b)). lra.
  - enough (m + d / 2 <= m) by lra. apply above. pose proof (proj2 (near (m + d / 2))). split; lra.
Qed.

Theorem rises_at_rate rate f f' a b : a <= b ->
  (forall x, a <= x <= b -> derivable_pt_lim f x (f' x) /\ rate <= f' x) ->
  f a + rate * (b - a) <= f b.
Proof.
  intros ordered slopes. destruct (Req_dec a b) as [->|apart]; [lra|].
  apply le_epsilon. intros gap positive.
  set (tilt := gap / (b - a)).
  assert (0 < tilt) by (apply Rdiv_lt_0_compat; lra).
  assert (gap = tilt * (b - a)) by (unfold tilt; field; lra).
  enough (f a + (tilt - rate) * a <= f b + (tilt - rate) * b) by lra.
  apply (rises_strictly (fun x => f x + (tilt - rate) * x) (fun x => f' x + (tilt - rate) * 1));
    [easy|].
  intros x Hx. destruct (slopes x Hx). split; [|lra].
  apply derivable_pt_lim_plus; [easy|]. apply (derivable_pt_lim_scal id), derivable_pt_lim_id.
Qed.

Lemma flat_slope f level a b x slope : (forall y, a < y < b -> f y = level) -> a < x < b ->
  derivable_pt_lim f x slope -> slope = 0.
Proof.
  intros flat inside derivative. apply (uniqueness_limite f x); [easy|].
  apply (derivable_pt_lim_locally_ext (fun _ => level) f x a b);
    [easy | symmetry; auto | apply derivable_pt_lim_const].
Qed.

Theorem rises_unless_flat f f' a b : a < b ->
  (forall x, a <= x <= b -> derivable_pt_lim f x (f' x) /\ 0 <= f' x) ->
  ~ (forall x, a < x < b -> f' x = 0) -> f a < f b.
Proof.
  intros ordered slopes moves. apply Rnot_le_lt. intros level. apply moves. intros x Hx.
  apply (flat_slope f (f a) a b x); [|easy | apply slopes; lra]. intros y Hy.
  assert (f a + 0 * (y - a) <= f y /\ f y + 0 * (b - y) <= f b); [|lra].
  split; apply rises_at_rate with f'; try lra; intros; apply slopes; lra.
Qed.
