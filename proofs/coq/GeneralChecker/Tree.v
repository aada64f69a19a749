(* The tree of cases, and its leaves: no strategy with best responses gives more than V.
   docs/methods/certificates-general.md has the same argument for the checker that is written in Python. *)

From ExactAudit Require Export GeneralChecker.Staffing GeneralChecker.Play.

(* One value of x, or those between two. The flags say whether the ends belong to the cell. *)
Inductive cell := Spot (a : place) | Span (a b : place) (with_a with_b : bool).

(* Each row is a form that is not negative. *)
Inductive row :=
| Limit (index : nat)
| Budget
| Prefers (k : nat) (taken passed : option nat).

Record multiplier := Times { its_row : row; y_of : list bigZ; why_y : reason }.

(* Multipliers y >= 0 for some rows, which show that a goal is at most 0: the scale is positive,
   and scale * goal + the sum of y * row has no positive coefficient. A target without a reason
   has the reason Bernstein. *)
Record argument := Argument {
  scale : list bigZ; why_scale : reason;
  multipliers : list multiplier;
  why_intercept : reason; why_slopes : list (nat * reason) }.

Inductive ending := There (how : comparison) | Along (why_bottom : reason) (how : course).

Inductive node :=
| Split (middle : place) (up_to beyond : node)
| LeftApart (on_it rest : node)
| RightApart (on_it rest : node)
| Choose (k t : nat) (attacked spared : node)
| NoResponse (k : nat)
| Weaken (k : nat) (sure possible : list nat) (rest : node)
| Ceiling (k : nat) (constant : list bigQ) (slopes : list (nat * list bigQ)) (proof rest : node)
| Bounded (top bottom : list bigZ) (why : argument) (how : ending)
| Impossible (why : argument).

(* The sum of some attackers' gains, each with a factor, and a form. *)
Record goal := Goal { factors : list (nat * bigQ); remainder : form }.

(* By attacker: what is known of his response, and perhaps a form that his gain does not exceed. *)
Record case := Case { known : nat -> knowledge; ceiling : nat -> option form }.

Definition updated {A} (f : nat -> A) (k : nat) (new : A) (j : nat) : A :=
  if Nat.eqb j k then new else f j.

Definition inside (best : R) (here : cell) (x : R) : Prop :=
  match here with
  | Spot a => located best a x
  | Span a b with_a with_b => exists xa xb, located best a xa /\ located best b xb /\
      xa <= x <= xb /\ (with_a = false -> xa < x) /\ (with_b = false -> x < xb)
  end.

Section Signs.
  Variables (c : claim) (here : cell).

  Definition nonnegative_in (why : reason) (q : poly) : bool :=
    match here with
    | Spot a => nonnegative_at (point_of c a) q
    | Span a b _ _ => nonnegative_between (point_of c a) (point_of c b) why q
    end.

  Definition positive_in (why : reason) (q : poly) : bool :=
    match here with
    | Spot a => positive_at (point_of c a) q
    | Span a b with_a with_b =>
        positive_inside (point_of c a) (point_of c b) why q
        && (negb with_a or_else positive_at (point_of c a) q)
        && (negb with_b or_else positive_at (point_of c b) q)
    end.

  Variables (best V x : R).
  Hypothesis claimed : claims c best V.
  Hypothesis within : inside best here x.
  Let at_point := fun a x => located_at c best V a x claimed.

  Lemma nonnegative_in_sound why q : nonnegative_in why q = true -> 0 <= eval q x.
  Proof.
    unfold nonnegative_in. destruct here; intros test.
    - exact (nonnegative_at_sound _ _ _ test (at_point _ _ within)).
    - destruct within as (xa & xb & Ha%at_point & Hb%at_point & between & _).
      exact (nonnegative_between_sound _ _ _ _ Ha Hb _ _ test _ between).
  Qed.

  Lemma positive_in_sound why q : positive_in why q = true -> 0 < eval q x.
  Proof.
    unfold positive_in. destruct here as [|a b with_a with_b]; intros test.
    - exact (positive_at_sound _ _ _ test (at_point _ _ within)).
    - destruct within as (xa & xb & Ha%at_point & Hb%at_point & [[?| ->] right] & no_a & no_b);
        apply andb_prop in test as [[between at_a]%andb_prop at_b].
      + destruct right as [?| ->]; [now apply (positive_inside_sound why q x _ _ _ _ Ha Hb)|].
        destruct with_b; [exact (positive_at_sound _ _ _ at_b Hb) | specialize (no_b eq_refl); lra].
      + destruct with_a; [exact (positive_at_sound _ _ _ at_a Ha) | specialize (no_a eq_refl); lra].
  Qed.
End Signs.

Definition check_ending (c : claim) (own : bool) (here : cell) (f : fraction) (how : ending) :=
  match here, how with
  | Spot a, There how => positive_at (point_of c a) (bottom f) && no_more c own a f how
  | Span a b _ _, Along why how =>
      positive_in c (Span a b true true) why (bottom f) && stays_under c own a b f how
  | _, _ => false
  end.

Lemma check_ending_sound c best V own here f how x : claims c best V -> inside best here x ->
  check_ending c own here f how = true ->
  0 < eval (bottom f) x /\ harmless c best V (own = true) x (value f x).
Proof.
  intros claimed within. destruct here as [a|a b ? ?], how as [how|why how]; try easy;
    intros [defined bounded]%andb_prop.
  - apply (positive_in_sound c (Spot a) best V x claimed within Bernstein) in defined.
    split; [easy | now apply (no_more_sound c best V own a f how)].
  - destruct within as (xa & xb & at_a & at_b & between & _).
    assert (positive : forall y, xa <= y <= xb -> 0 < eval (bottom f) y).
    { intros y Hy. apply (positive_in_sound c _ best V y claimed) with (2 := defined).
      now exists xa, xb. }
    split; [auto|]. apply (stays_under_sound c best V own a b f how xa xb); try easy.
    intros y Hy. apply positive. destruct (looks_left how); lra.
Qed.

Section Tree.
  (* [limits] holds forms that no feasible strategy makes negative. *)
  Variables (w : written_game) (limits : list form) (chosen : list (list nat)).

  Definition row_form (now : case) (this : row) : form :=
    match this with
    | Limit index => nth index limits zero
    | Budget => unspent w
    | Prefers k taken passed => preference w k (known now k) taken passed
    end.

  Definition reason_for (why : argument) (i : nat) : reason :=
    match find (fun t => Nat.eqb (fst t) i) (why_slopes why) with
    | Some t => snd t
    | None => Bernstein
    end.

  Definition never_positive (c : claim) (here : cell) (now : case) (f : form) (why : argument) :=
    let scaled_row y := times (integers (y_of y)) (row_form now (its_row y)) in
    let combined := plus (times (integers (scale why)) f) (sum_of (multipliers why) scaled_row) in
    positive_in c here (why_scale why) (integers (scale why))
    && forallb (fun y => nonnegative_in c here (why_y y) (integers (y_of y))) (multipliers why)
    && nonnegative_in c here (why_intercept why) (- intercept combined)%poly
    && forallb (fun t => Nat.ltb (fst t) (length (the_targets w))
                         && nonnegative_in c here (reason_for why (fst t)) (- snd t)%poly)
         (slopes combined).

  Definition gain_bound (now : case) (k : nat) : option form :=
    match fixed_response w k (known now k) with
    | Some r => Some (gain_form w k r)
    | None => ceiling now k
    end.

  (* A form that is at least the goal. *)
  Fixpoint goal_bound (now : case) (gains : list (nat * bigQ)) (rest : form) : option form :=
    match gains with
    | [] => Some rest
    | (k, factor) :: later =>
        if equal factor 0 then goal_bound now later rest else
        match at_most 0 factor, gain_bound now k with
        | true, Some bound => goal_bound now later (plus (times (constant factor) bound) rest)
        | _, _ => None
        end
    end.

  Definition is_chosen (now : case) : bool :=
    forallb (fun k => match fixed_response w k (known now k) with
                      | Some r => same_list r (nth k chosen [])
                      | None => false
                      end) (indices chosen).

  (* The claim that a goal is at most 0. *)
  Definition at_most_zero (c : claim) : claim := Claim (best_x c) (over_one (constant 0)) 0 false.

  Fixpoint check_node (c : claim) (aim : goal) (here : cell) (now : case) (this : node) : bool :=
    match this, here with
    | Split m up_to beyond, Span a b with_a with_b =>
        match m with Optimum => true | At m => has_root m end
        && check_node c aim (Span a m with_a true) now up_to
        && check_node c aim (Span m b false with_b) now beyond
    | LeftApart on_it rest, Span a b _ with_b =>
        check_node c aim (Spot a) now on_it && check_node c aim (Span a b false with_b) now rest
    | RightApart on_it rest, Span a b with_a _ =>
        check_node c aim (Spot b) now on_it && check_node c aim (Span a b with_a false) now rest
    | Choose k t attacked spared, _ =>
        let knowing more := Case (updated (known now) k more) (ceiling now) in
        check_node c aim here (knowing (with_target w k (known now k) t)) attacked
        && check_node c aim here (knowing (without_target (known now k) t)) spared
    | NoResponse k, _ => too_few w k (known now k)
    | Weaken k sure possible rest, _ =>
        let less := weakened (known now k) sure possible in
        check_node c aim here (Case (updated (known now) k less) (ceiling now)) rest
    | Ceiling k level rates proof rest, _ =>
        let bound := Form (rationals level) (map (fun t => (fst t, rationals (snd t))) rates) in
        check_node (at_most_zero c) (Goal [(k, 1%bigQ)] (minus zero bound)) here now proof
        && check_node c aim here (Case (known now) (updated (ceiling now) k (Some bound))) rest
    | Bounded above below why how, _ =>
        let phi := Fraction (integers above) (integers below) in
        match goal_bound now (factors aim) (remainder aim) with
        | Some f =>
            never_positive c here now (minus (times (bottom phi) f) (flat (top phi))) why
            && check_ending c (is_chosen now) here phi how
        | None => false
        end
    | Impossible why, _ => never_positive c here now (flat (constant 1)) why
    | _, Spot _ => false
    end.

  Definition check_tree (c : claim) (root : node) : bool :=
    let most := exact (the_max_punishment w) in
    let origin := At (Rational 0) in
    let range :=
      if at_most most 0 then Spot origin else Span origin (At (Rational most)) true true in
    check_node c (Goal (weights w) (expenses w)) range
      (Case (nothing_known w) (fun _ => None)) root.

  Local Notation g := (game_meaning w).
  Variables (best x : R) (p : nat -> R) (rs : list (list nat)).
  Hypothesis is_feasible : feasible g x p.
  Hypothesis are_best : best_responses g x p rs.
  Hypothesis obeyed : forall f, In f limits -> 0 <= evaluate f x p.
  Hypothesis as_many : length chosen = length rs.

  (* An attacker who does not exist makes no attack. *)
  Lemma each_is_best k : best_response g x p k (nth k rs []).
  Proof.
    destruct are_best as [counted each]. destruct (le_lt_dec (length rs) k); [|auto].
    unfold best_response, attacker_at. rewrite !nth_overflow by lia. split.
    - split; [now exists (fun _ => true) | simpl; lra].
    - intros r' [[? ->] _]. now right.
  Qed.

  Definition in_case (now : case) : Prop := forall k,
    true_of (known now k) (nth k rs []) /\
    forall bound, ceiling now k = Some bound -> gain w x p rs k <= evaluate bound x p.

  Definition goal_value (gains : list (nat * bigQ)) (rest : form) : R :=
    total gains (fun t => real (snd t) * gain w x p rs (fst t)) + evaluate rest x p.

  Lemma row_form_sound now this : in_case now -> 0 <= evaluate (row_form now this) x p.
  Proof.
    intros truth. destruct this as [index| |k taken passed]; cbn [row_form].
    - destruct (nth_in_or_default index limits zero) as [| ->]; [auto | rewrite evaluate_zero; lra].
    - apply unspent_spec, is_feasible.
    - apply (preference_sound w k x p _ (each_is_best k)), truth.
  Qed.

  Lemma never_positive_sound c V here now f why : claims c best V -> inside best here x ->
    in_case now -> never_positive c here now f why = true -> evaluate f x p <= 0.
  Proof.
    intros claimed within truth. unfold never_positive. set (rows := sum_of _ _).
    set (combined := plus _ rows).
    intros [[[scaled signs]%andb_prop level]%andb_prop each]%andb_prop.
    pose proof (nonnegative_in_sound c here best V x claimed within) as nonnegative.
    apply (positive_in_sound c here best V x claimed within) in scaled.
    apply nonnegative in level. rewrite eval_opp in level. rewrite forallb_forall in signs, each.
    assert (0 <= evaluate rows x p).
    { unfold rows. rewrite evaluate_sum. apply total_nonnegative. intros y ?%signs%nonnegative.
      rewrite evaluate_times. apply Rmult_le_pos; [easy | now apply row_form_sound]. }
    enough (evaluate combined x p <= 0) as all
      by (unfold combined in all; rewrite evaluate_plus, evaluate_times in all; nra).
    enough (total (slopes combined) (fun t => eval (snd t) x * p (fst t))
            <= total (slopes combined) (fun _ => 0)) as all
      by (rewrite total_constant in all; unfold evaluate; lra).
    apply total_le. intros t [known%Nat.ltb_lt sign%nonnegative]%each%andb_prop.
    rewrite eval_opp in sign. destruct is_feasible as (_ & (l & lottery & gives) & _).
    rewrite gives by (cbn [game_meaning targets]; now rewrite map_length).
    pose proof (chance_range g l (fst t) lottery). nra.
  Qed.

  Lemma fixed_is now k r :
    in_case now -> fixed_response w k (known now k) = Some r -> nth k rs [] = r.
  Proof. intros truth. apply (fixed_response_sound w k x p _ (each_is_best k)), truth. Qed.

  Lemma goal_bound_sound now gains f : in_case now -> forall rest,
    goal_bound now gains rest = Some f -> goal_value gains rest <= evaluate f x p.
  Proof.
    intros truth. unfold goal_value.
    induction gains as [|[k factor] later IH]; intros rest; cbn [goal_bound total fst snd].
    - intros [= ->]. lra.
    - destruct (equal factor 0) eqn:none; [intros ?%IH; passed; rewrite none; lra|].
      destruct (at_most 0 factor) eqn:sign, (gain_bound now k) as [bound|] eqn:bounded; try easy.
      intros more%IH. passed. autorewrite with real in more.
      enough (gain w x p rs k <= evaluate bound x p) by nra. unfold gain_bound in bounded.
      destruct (fixed_response _ _ _) as [r|] eqn:is_fixed; [|now apply truth].
      injection bounded as <-. unfold gain. rewrite evaluate_gain, (fixed_is now k r); easy || lra.
  Qed.

  Lemma is_chosen_sound now : in_case now -> is_chosen now = true -> rs = chosen.
  Proof.
    unfold is_chosen. rewrite forallb_forall. intros truth each.
    apply (nth_ext _ _ [] []); [easy|]. intros k Hk. rewrite <- as_many in Hk.
    apply in_indices, each in Hk. destruct (fixed_response _ _ _) as [r|] eqn:is_fixed; [|easy].
    apply same_list_sound in Hk as <-. now apply (fixed_is now).
  Qed.

  Lemma knowing now k more : in_case now -> true_of more (nth k rs []) ->
    in_case (Case (updated (known now) k more) (ceiling now)).
  Proof.
    intros truth ? j. split; [|apply truth]. unfold updated. cbn [known].
    destruct (Nat.eqb_spec j k) as [->|]; [easy | apply truth].
  Qed.

  Lemma check_node_sound this : forall c V aim here now, claims c best V ->
    check_node c aim here now this = true -> inside best here x -> in_case now ->
    harmless c best V (rs = chosen) x (goal_value (factors aim) (remainder aim)).
  Proof.
    induction this as [m ? IH ? IH'|? IH ? IH'|? IH ? IH'|k t ? IH ? IH'|k
                      |k sure possible ? IH|k level rates ? IH ? IH'|above below why how|why];
      intros c V aim here now claimed test within truth; cbn [check_node] in test.
    - destruct here as [|a b with_a with_b]; [easy|].
      apply andb_prop in test as [[root first]%andb_prop second].
      assert (exists xm, located best m xm) as [xm ?]
        by (destruct m; [now exists best | now apply has_root_sound]).
      destruct within as (xa & xb & ? & ? & ? & ? & ?). destruct (Rle_dec x xm).
      + apply (IH _ _ _ _ _ claimed first); [exists xa, xm|]; easy.
      + apply (IH' _ _ _ _ _ claimed second); [|easy]. exists xm, xb. repeat split; easy || lra.
    - destruct here as [|a b with_a with_b]; [easy|]. apply andb_prop in test as [first second].
      destruct within as (xa & xb & ? & ? & ? & ? & ?). destruct (Req_dec xa x) as [->|].
      + now apply (IH _ _ _ _ _ claimed first).
      + apply (IH' _ _ _ _ _ claimed second); [|easy]. exists xa, xb. repeat split; easy || lra.
    - destruct here as [|a b with_a with_b]; [easy|]. apply andb_prop in test as [first second].
      destruct within as (xa & xb & ? & ? & ? & ? & ?). destruct (Req_dec xb x) as [->|].
      + now apply (IH _ _ _ _ _ claimed first).
      + apply (IH' _ _ _ _ _ claimed second); [|easy]. exists xa, xb. repeat split; easy || lra.
    - apply andb_prop in test as [first second]. destruct (in_dec Nat.eq_dec t (nth k rs [])).
      + apply (IH _ _ _ _ _ claimed first within), knowing; [easy|].
        apply (with_target_sound w k x p _ (each_is_best k)); [apply truth | easy].
      + apply (IH' _ _ _ _ _ claimed second within), knowing; [easy|].
        apply without_target_sound; [apply truth | easy].
    - destruct (too_few_sound w k x p _ (each_is_best k) _ (proj1 (truth k)) test).
    - apply (IH _ _ _ _ _ claimed test within), knowing; [easy|]. apply weakened_sound, truth.
    - apply andb_prop in test as [first second]. set (bound := Form _ _) in *.
      assert (claims_zero : claims (at_most_zero c) best 0).
      { constructor; cbn [at_most_zero best_x best_function under sole];
          [apply claimed | autorewrite with real; lra.. | easy]. }
      specialize (IH _ _ _ _ _ claims_zero first within truth).
      unfold goal_value in IH. cbn [factors remainder total fst snd] in IH.
      autorewrite with real in IH.
      apply (IH' _ _ _ _ _ claimed second within). intros j. split; [apply truth|].
      unfold updated. cbn [ceiling]. destruct (Nat.eqb_spec j k) as [->|]; [|apply truth].
      intros ? [= <-]. destruct IH as [|[]]; lra.
    - destruct (goal_bound _ _ _) as [f|] eqn:bounded; [|easy].
      apply (goal_bound_sound _ _ _ truth) in bounded. apply andb_prop in test as [dual ends].
      apply (never_positive_sound _ _ _ _ _ _ claimed within truth) in dual.
      apply (check_ending_sound _ _ _ _ _ _ _ _ claimed within) in ends as [defined ends].
      apply harmless_less with (1 := ends); [|now apply is_chosen_sound].
      rewrite evaluate_minus, evaluate_times, evaluate_flat, eval_top in dual by easy. nra.
    - apply (never_positive_sound _ _ _ _ _ _ claimed within truth) in test.
      autorewrite with real in test. lra.
  Qed.

  Theorem check_tree_sound c V root : claims c best V -> check_tree c root = true ->
    harmless c best V (rs = chosen) x (defender_utility g x p rs).
  Proof.
    intros claimed test. rewrite defender_utility_is.
    apply (check_node_sound _ _ _ _ _ _ claimed test).
    - pose proof (proj1 is_feasible) as range. cbn [game_meaning max_punishment] in range.
      rewrite <- real_exact in range. set (most := exact _) in *.
      destruct (at_most most 0) eqn:none.
      + passed. replace x with (real 0); [apply is_at_rational|]; rewrite real_0; lra.
      + exists (real 0), (real most).
        split; [|split]; try apply is_at_rational; rewrite ?real_0; easy || lra.
    - intros k. split; [|easy]. apply (nothing_known_sound w k x p), each_is_best.
  Qed.
End Tree.
