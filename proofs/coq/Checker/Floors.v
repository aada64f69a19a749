(* Floors as fractions of polynomials, and the two players' quantities along them. *)

From ExactAudit Require Export Checker.Fractions Checker.Games.

(* Targets with the same delta share a term, which keeps the degree low. *)
Record term := Term { pole : bigQ; weight : bigQ; weighted_U : bigQ }.

Fixpoint load (terms : list term) (x u : R) : R :=
  match terms with
  | [] => 0
  | t :: rest => (real (weighted_U t) - real (weight t) * u) / (x + real (pole t)) + load rest x u
  end.

Definition clear_of_poles (terms : list term) (x : R) : Prop :=
  Forall (fun t => 0 < x + real (pole t)) terms.

Fixpoint merged (new : term) (terms : list term) : list term :=
  match terms with
  | [] => [new]
  | t :: rest =>
      if equal (pole t) (pole new)
      then Term (pole t) (BigQ.red (weight t + weight new))
                (BigQ.red (weighted_U t + weighted_U new)) :: rest
      else t :: merged new rest
  end.

Lemma merged_spec new terms x u : 0 < x + real (pole new) -> clear_of_poles terms x ->
  clear_of_poles (merged new terms) x /\ load (merged new terms) x u = load (new :: terms) x u.
Proof.
  intros Hnew. induction 1 as [|t rest Ht Hrest [IHclear IHload]]; cbn [merged].
  - split; [now constructor | easy].
  - destruct (equal _ _) eqn:alike; (split; [now constructor|]); cbn [load pole weight weighted_U].
    + passed. autorewrite with real. rewrite alike. field. lra.
    + rewrite IHload. cbn [load]. ring.
Qed.

(* The product of all x + delta, and that times the sums of alpha / (x + delta) and of
   alpha U / (x + delta). *)
Fixpoint sums (terms : list term) : poly * poly * poly :=
  match terms with
  | [] => (constant 1, constant 0, constant 0)
  | t :: rest =>
      let '(product, weights, weighted) := sums rest in
      let factor := X + constant (pole t) in
      (factor * product, factor * weights + constant (weight t) * product,
       factor * weighted + constant (weighted_U t) * product)
  end%poly.

Lemma sums_spec terms x u : clear_of_poles terms x ->
  let '(product, weights, weighted) := sums terms in
  0 < eval product x /\ eval weighted x = u * eval weights x + eval product x * load terms x u.
Proof.
  induction 1 as [|t rest Ht _ IH]; cbn [sums load].
  - autorewrite with real. lra.
  - destruct (sums rest) as [[product weights] weighted], IH as [? IH]. autorewrite with real.
    rewrite IH. split; [nra | field; lra].
Qed.

(* The floors of a game with k resources, each with the reason why it is one. *)
Inductive floor :=
| Resources (threshold : bigQ)   (* the p of the targets with U above this sum to at most k *)
| Cap (target : nat)             (* this target's p is at most 1 *)
| Constant (level : bigQ).       (* he may abstain, and the level is at most 0 *)

Section Floors.
  Variables (e : exact_game) (g : audit_game).
  Hypothesis faithful : represents e g.

  Fixpoint terms_of (alpha : nat -> bigQ) (n : nat) : list term :=
    match n with
    | O => []
    | S i =>
        let a := alpha i in
        if equal a 0 then terms_of alpha i
        else merged (Term (delta_of (row e i)) a (a * U_of (row e i))) (terms_of alpha i)
    end.

  (* The floor of the inequality alpha . p <= beta. *)
  Definition floor_of (alpha : nat -> bigQ) (beta : bigQ) : fraction :=
    let '(product, weights, weighted) := sums (terms_of alpha (count e)) in
    Fraction (weighted - constant beta * product)%poly weights.

  Definition regular (alpha : nat -> bigQ) (x : R) : Prop :=
    forall i, (i < size g)%nat -> real (alpha i) <> 0 -> 0 < x + delta (target_at g i).

  Lemma terms_of_spec alpha x u n : regular alpha x -> (n <= size g)%nat ->
    clear_of_poles (terms_of alpha n) x /\
    load (terms_of alpha n) x u = sum n (fun i => real (alpha i) * tight (target_at g i) x u).
  Proof.
    intros no_pole. induction n as [|n IH]; intros Hn; cbn [terms_of sum].
    - split; [constructor | easy].
    - destruct IH as [clear <-]; [lia|]. destruct (equal (alpha n) 0) eqn:zero.
      + passed. rewrite zero. split; [easy | ring].
      + assert (real (alpha n) <> 0).
        { revert zero. unfold equal, at_most.
          destruct (less_spec 0 (alpha n)), (less_spec (alpha n) 0); rewrite real_0 in *;
            easy || lra. }
        edestruct merged_spec as [? ->]; [| exact clear | split; [eassumption|]];
          cbn [load pole weight weighted_U]; rewrite (delta_is _ _ faithful); [now apply no_pole|].
        rewrite real_mul, (U_is _ _ faithful). unfold tight, Rdiv. ring.
  Qed.

  (* A level is on or above the floor just if the coverage that it needs obeys the inequality. *)
  Lemma floor_of_spec alpha beta x u : regular alpha x ->
    eval (top (floor_of alpha beta)) x <= u * eval (bottom (floor_of alpha beta)) x <->
    sum (size g) (fun i => real (alpha i) * tight (target_at g i) x u) <= real beta.
  Proof.
    intros no_pole. unfold floor_of. rewrite (count_is _ _ faithful).
    destruct (terms_of_spec alpha x u (size g)) as [clear <-]; try easy.
    apply (sums_spec _ _ u) in clear. destruct (sums _) as [[product weights] weighted].
    cbn [top bottom]. autorewrite with real. destruct clear as [? ->]. split; nra.
  Qed.

  Definition above (threshold : bigQ) (i : nat) : bool := less threshold (U_of (row e i)).

  (* The other two floors are polynomials, which hold even where x + delta = 0. *)
  Definition alpha_of (f : floor) (i : nat) : bigQ :=
    match f with Resources threshold => if above threshold i then 1 else 0 | _ => 0 end%bigQ.

  Definition floor_function (f : floor) : fraction :=
    match f with
    | Resources _ => floor_of (alpha_of f) (resources_of e)
    | Cap t => over_one (constant (U_of (row e t) - delta_of (row e t)) - X)%poly
    | Constant level => over_one (constant level)
    end.

  Definition valid (f : floor) : bool :=
    match f with
    | Resources _ => true
    | Cap t => Nat.ltb t (count e)
    | Constant level => may_abstain e && at_most level 0
    end.

  Definition regular_from (f : floor) (least : bigQ) : bool :=
    all_targets e (fun i => equal (alpha_of f i) 0 or_else less 0 (least + delta_of (row e i))).

  Lemma regular_from_sound f least x :
    regular_from f least = true -> real least <= x -> regular (alpha_of f) x.
  Proof.
    intros test Hx i Hi weighted. rewrite <- (delta_is _ _ faithful).
    destruct (or_else_true _ _ (all_targets_sound _ _ _ faithful test i Hi)); passed; lra.
  Qed.

  Lemma regular_beyond_zero alpha x : 0 < x -> regular alpha x.
  Proof. intros Hx i Hi _. pose proof (delta_signs _ _ faithful i Hi). lra. Qed.

  Definition is_floor (w : fraction) (x : R) : Prop :=
    0 < eval (bottom w) x /\
    forall p r, feasible g x p -> best_response g x p r -> value w x <= attacker_utility g x p r.

  Theorem floor_function_sound f x : valid f = true -> regular (alpha_of f) x ->
    0 < eval (bottom (floor_function f)) x -> is_floor (floor_function f) x.
  Proof.
    intros is_valid no_pole positive. split; [easy|]. intros p r is_feasible is_best.
    apply Rmult_le_reg_r with (1 := positive). rewrite <- eval_top by easy.
    pose proof is_feasible as (Hx & Hp & total).
    pose proof (fun i Hi => proj1 (delta_signs _ _ faithful i Hi)) as deltas.
    destruct f as [threshold|t|level]; cbn [floor_function].
    - apply floor_of_spec, tight_coverage_obeys; try easy; cbn [alpha_of].
      + intros i _. destruct (above _ _); autorewrite with real; lra.
      + rewrite (resources_are _ _ faithful). eapply Rle_trans; [apply sum_le | exact total].
        intros i ?%Hp. destruct (above _ _); autorewrite with real; lra.
    - apply Nat.ltb_lt in is_valid. rewrite (count_is _ _ faithful) in is_valid.
      pose proof (proj2 is_best (Attack t) is_valid) as best.
      rewrite attacker_utility_attack in best.
      specialize (Hp t is_valid). specialize (deltas t is_valid). cbn [over_one top bottom].
      autorewrite with real. rewrite (U_is _ _ faithful), (delta_is _ _ faithful). nra.
    - cbn [valid] in is_valid. rewrite (dummy_is _ _ faithful) in is_valid. passed.
      assert (0 <= attacker_utility g x p r) by now apply (proj2 is_best Abstain).
      cbn [over_one top bottom]. autorewrite with real. lra.
  Qed.
End Floors.

(* (U - w) / (x + delta): the p that holds an option to the level w. *)
Definition coverage_along (o : stakes) (w : fraction) : fraction :=
  Fraction (- excess w (constant (U_of o)))%poly ((X + constant (delta_of o)) * bottom w)%poly.

Lemma coverage_along_spec o w x : 0 < eval (bottom w) x -> 0 < x + real (delta_of o) ->
  0 < eval (bottom (coverage_along o w)) x /\
  value (coverage_along o w) x = (real (U_of o) - value w x) / (x + real (delta_of o)).
Proof.
  intros Hw Hx. unfold value at 1. cbn [coverage_along top bottom].
  rewrite eval_opp, eval_excess by easy. autorewrite with real. split; [nra | field; lra].
Qed.

(* B + delta_D p - c(x): the defender's utility. *)
Definition payoff (e : exact_game) (o : stakes) (p : fraction) : fraction :=
  Fraction ((constant (B_of o) - cost_of e) * bottom p + constant (delta_D_of o) * top p)%poly
    (bottom p).

Lemma value_payoff e o p x : 0 < eval (bottom p) x ->
  value (payoff e o p) x = real (B_of o) + real (delta_D_of o) * value p x - eval (cost_of e) x.
Proof. intros. unfold value. cbn [payoff top bottom]. autorewrite with real. field. lra. Qed.
