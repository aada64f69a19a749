(* That a function, at a point, is no more than the claimed optimum V. *)

From ExactAudit Require Export Checker.Fractions.

(* V is the value of a function at the claimed punishment. The rational [under] is at most V. *)
Record claim := Claim { best_x : point; best_function : fraction; under : bigQ }.

Record claims (c : claim) (x V : R) : Prop := {
  best_x_is : is_at (best_x c) x;
  best_function_defined : 0 < eval (bottom (best_function c)) x;
  V_is : value (best_function c) x = V;
  under_V : real (under c) <= V }.

Inductive place := Optimum | At (a : point).

Definition point_of (c : claim) (a : place) : point :=
  match a with Optimum => best_x c | At a => a end.

Definition located (best : R) (a : place) (x : R) : Prop :=
  match a with Optimum => x = best | At a => is_at a x end.

Lemma located_at c best V a x : claims c best V -> located best a x -> is_at (point_of c a) x.
Proof. intros claimed. destruct a; [intros ->; apply claimed | easy]. Qed.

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

Definition no_more (c : claim) (a : place) (f : fraction) (how : comparison) : bool :=
  match how, a with
  | Under, _ => at_most_at (point_of c a) f (constant (under c))
  | Attained, Optimum => nonnegative_at (best_x c) (difference (best_function c) f)
  | Attained, At _ => false
  | Tied cs least most, _ =>
      let q := integers cs in
      is_root_within (point_of c a) f q least most
      && is_root_within (best_x c) (best_function c) q least most
      && nonnegative_on least most (derivative q - constant 1)%poly
  end.

Lemma no_more_sound c best V a f how x : claims c best V -> located best a x ->
  0 < eval (bottom f) x -> no_more c a f how = true -> value f x <= V.
Proof.
  intros claimed here defined test. pose proof (located_at _ _ _ _ _ claimed here) as Hx.
  destruct claimed as [Hbest best_defined <- under_V]. destruct how as [| |cs least most].
  - apply (at_most_at_sound _ _ _ x) in test; try easy. rewrite eval_constant in test. lra.
  - destruct a; [|easy]. cbn [located] in here. subst x.
    apply (nonnegative_at_sound _ _ best) in test; [|easy].
    rewrite eval_difference, !eval_top in test by easy.
    pose proof (Rmult_lt_0_compat _ _ defined best_defined). nra.
  - apply andb_prop in test as [[this that]%andb_prop steep].
    eapply is_root_within_sound in this as [? ?], that as [? ?]; try eassumption.
    apply Rnot_lt_le. intros greater.
    enough (eval (integers cs) (value (best_function c) best)
            + 1 * (value f x - value (best_function c) best)
              <= eval (integers cs) (value f x)) by lra.
    apply poly_rises; [lra|]. intros y Hy.
    apply (nonnegative_on_sound _ _ _ y) in steep; [|lra]. autorewrite with real in steep. lra.
Qed.
