(* That a function, at a point or between two, is no more than the claimed optimum V. *)

From ExactAudit Require Export Checker.Fractions.

(* V is the value of a function at the claimed punishment. The rational [under] is at most V.
   If the optimum is claimed to be the [sole] one, that rational is less than V. *)
Record claim := Claim { best_x : point; best_function : fraction; under : bigQ; sole : bool }.

Record claims (c : claim) (x V : R) : Prop := {
  best_x_is : is_at (best_x c) x;
  best_function_defined : 0 < eval (bottom (best_function c)) x;
  V_is : value (best_function c) x = V;
  under_V : real (under c) <= V;
  strictly_under_V : sole c = true -> real (under c) < V }.

Definition check_under (c : claim) : bool :=
  (if sole c then positive_at else nonnegative_at)
    (best_x c) (excess (best_function c) (constant (under c))).

Lemma check_under_sound c x : check_under c = true -> is_at (best_x c) x ->
  0 < eval (bottom (best_function c)) x -> claims c x (value (best_function c) x).
Proof.
  unfold check_under. intros test Hx defined.
  pose proof (eval_excess _ (constant (under c)) x defined) as gap. rewrite eval_constant in gap.
  destruct (sole c) eqn:is_sole;
    [apply (positive_at_sound _ _ x) in test | apply (nonnegative_at_sound _ _ x) in test];
    try easy; constructor; rewrite ?is_sole; try easy; intros; nra.
Qed.

(* The utility u, at the punishment x, does not refute the claim. [own] says that it comes from
   the claimed response. *)
Definition harmless (c : claim) (best V : R) (own : Prop) (x u : R) : Prop :=
  u < V \/ u <= V /\ (sole c = true -> x = best /\ own).

Lemma harmless_less c best V (own own' : Prop) x u u' :
  harmless c best V own x u -> u' <= u -> (own -> own') -> harmless c best V own' x u'.
Proof. intros [?|[? ?]] ? ?; [left; lra | right; split; [lra | tauto]]. Qed.

Lemma harmless_elsewhere c best V own x y u u' : harmless c best V own y u ->
  u' <= u -> (sole c = true -> u' < u) -> harmless c best V own x u'.
Proof.
  unfold harmless. intros known ? strict.
  destruct (sole c); [left; specialize (strict eq_refl); lra | right; split; [lra | easy]].
Qed.

Lemma harmless_under c best V own x u :
  claims c best V -> u <= real (under c) -> harmless c best V own x u.
Proof.
  intros [_ _ _ ? strict] ?. unfold harmless.
  destruct (sole c); [left; specialize (strict eq_refl); lra | right; split; [lra | easy]].
Qed.

Inductive place := Optimum | At (a : point).

Definition point_of (c : claim) (a : place) : point :=
  match a with Optimum => best_x c | At a => a end.

Definition located (best : R) (a : place) (x : R) : Prop :=
  match a with Optimum => x = best | At a => is_at a x end.

Lemma located_at c best V a x : claims c best V -> located best a x -> is_at (point_of c a) x.
Proof. intros claimed. destruct a; [intros ->; apply claimed | easy]. Qed.

Definition is_best (c : claim) (a : place) : bool :=
  match a with
  | Optimum => true
  | At a => at_most (high a) (low (best_x c)) && at_most (high (best_x c)) (low a)
  end.

Lemma is_best_sound c best V a x :
  claims c best V -> located best a x -> is_best c a = true -> x = best.
Proof.
  intros [Hbest] here test. destruct a; [easy|]. cbn [is_best located] in *. passed.
  unfold is_at in *. lra.
Qed.

Inductive comparison :=
| Under      (* it is at most the rational under V *)
| Attained   (* the point is the claimed punishment *)
| Tied (q : list bigZ) (least most : bigQ).   (* it and V are the one root of q in this interval *)

Definition is_root_within (a : point) (f : fraction) (q : poly) (least most : bigQ) : bool :=
  within a f least most && zero_at a (substituted q (top f) (bottom f)).

Lemma is_root_within_sound a f q least most x : is_root_within a f q least most = true ->
  is_at a x -> real least <= value f x <= real most /\ eval q (value f x) = 0.
Proof.
  intros [range root]%andb_prop Hx. destruct (within_sound _ _ _ _ _ range Hx) as [defined ?].
  split; [easy|]. apply (zero_at_sound _ _ x) in root; [|easy].
  destruct (eval_substituted q (top f) _ _ defined) as (k & ? & scaled).
  fold (value f x) in scaled. nra.
Qed.

Definition no_more (c : claim) (own : bool) (a : place) (f : fraction) (how : comparison) : bool :=
  match how with
  | Under => at_most_at (point_of c a) f (constant (under c))
  | Attained =>
      is_best c a && implb (sole c) own
      && nonnegative_at (best_x c) (difference (best_function c) f)
  | Tied cs least most =>
      let q := integers cs in
      negb (sole c)
      && (is_root_within (point_of c a) f q least most
          && is_root_within (best_x c) (best_function c) q least most
          && nonnegative_on least most (derivative q - constant 1)%poly)
  end.

Lemma no_more_sound c best V own a f how x : claims c best V -> located best a x ->
  0 < eval (bottom f) x -> no_more c own a f how = true ->
  harmless c best V (own = true) x (value f x).
Proof.
  intros claimed here defined test. pose proof (located_at _ _ _ _ _ claimed here) as Hx.
  pose proof claimed as [Hbest best_defined <- _ _]. destruct how as [| |cs least most].
  - apply harmless_under; [easy|]. rewrite <- (eval_constant _ x).
    now apply (at_most_at_sound (point_of c a)).
  - apply andb_prop in test as [[at_best owned]%andb_prop test].
    apply (is_best_sound _ _ _ _ _ claimed here) in at_best. subst x.
    right. split; [|intros is_sole; now rewrite is_sole in owned].
    apply (nonnegative_at_sound _ _ best) in test; [|easy].
    rewrite eval_difference, !eval_top in test by easy.
    pose proof (Rmult_lt_0_compat _ _ defined best_defined). nra.
  - apply andb_prop in test as [several [[this that]%andb_prop steep]%andb_prop].
    right. split; [|intros is_sole; now rewrite is_sole in several].
    eapply is_root_within_sound in this as [? ?], that as [? ?]; try eassumption.
    apply Rnot_lt_le. intros greater.
    enough (eval (integers cs) (value (best_function c) best)
            + 1 * (value f x - value (best_function c) best)
              <= eval (integers cs) (value f x)) by lra.
    apply poly_rises; [lra|]. intros y Hy.
    apply (nonnegative_on_sound _ _ _ y) in steep; [|lra]. autorewrite with real in steep. lra.
Qed.

Inductive course :=
| Below (why : reason)                          (* it is at most the rational under V *)
| Rising (why : reason) (stop : comparison)     (* it rises, to no more than V *)
| Falling (why : reason) (start : comparison).  (* it falls, from no more than V *)

Definition stays_under (c : claim) (own : bool) (left right : place) (f : fraction)
  (how : course) : bool :=
  let nonnegative := nonnegative_between (point_of c left) (point_of c right) in
  let rises why slope := nonnegative why slope && (negb (sole c) or_else not_zero slope) in
  match how with
  | Below why => nonnegative why (- excess f (constant (under c)))%poly
  | Rising why stop => rises why (trend f) && no_more c own right f stop
  | Falling why start => rises why (trend (negated f)) && no_more c own left f start
  end.

Definition looks_left (how : course) : bool := match how with Falling _ _ => true | _ => false end.

Theorem stays_under_sound c best V own left right f how a b x : claims c best V ->
  located best left a -> located best right b -> a <= x <= b ->
  (forall y, (if looks_left how then a else x) <= y <= b -> 0 < eval (bottom f) y) ->
  stays_under c own left right f how = true -> harmless c best V (own = true) x (value f x).
Proof.
  intros claimed at_a at_b between defined test.
  pose proof (nonnegative_between_sound _ _ _ _
    (located_at _ _ _ _ _ claimed at_a) (located_at _ _ _ _ _ claimed at_b)) as signs.
  destruct how as [why|why stop|why start]; cbn [stays_under looks_left] in test, defined.
  - apply harmless_under; [easy|]. specialize (signs _ _ test x between).
    specialize (defined x ltac:(lra)).
    rewrite eval_opp, eval_excess, eval_constant in signs by easy. nra.
  - apply andb_prop in test as [[rises moves]%andb_prop ends].
    apply (no_more_sound _ _ _ _ _ _ _ _ claimed at_b) in ends; [|apply defined; lra].
    destruct (Req_dec x b) as [->|apart]; [easy|].
    destruct (fraction_rises f x b) as [? strict]; [lra | |].
    + intros y Hy. split; [apply defined | apply (signs _ _ rises)]; lra.
    + apply harmless_elsewhere with (1 := ends); [easy|].
      intros is_sole. rewrite is_sole in moves. now apply strict.
  - apply andb_prop in test as [[falls moves]%andb_prop starts].
    apply (no_more_sound _ _ _ _ _ _ _ _ claimed at_a) in starts; [|apply defined; lra].
    destruct (Req_dec x a) as [->|apart]; [easy|].
    destruct (fraction_rises (negated f) a x) as [weak strict]; [lra | |].
    + intros y Hy. split; [apply defined | apply (signs _ _ falls)]; lra.
    + rewrite !value_negated in weak, strict. apply harmless_elsewhere with (1 := starts); [lra|].
      intros is_sole. rewrite is_sole in moves. specialize (strict moves). lra.
Qed.
