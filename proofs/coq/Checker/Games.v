(* A game with rational numbers, as it is written and as the checker holds it. *)

From ExactAudit Require Export Model Checker.Literals FloorBound.

Inductive written_target := WrittenTarget (name : string) (da du aa au : literal).
Inductive written_game :=
  WrittenGame (ts : list written_target) (cs : list literal) (dummy : bool) (k most : literal).

Definition target_meaning (t : written_target) : target :=
  let (name, da, du, aa, au) := t in
  Target name (meaning da) (meaning du) (meaning aa) (meaning au).

Definition game_meaning (w : written_game) : audit_game :=
  let (ts, cs, dummy, k, most) := w in
  Build_audit_game (map target_meaning ts) (map meaning cs) dummy (meaning k) (meaning most).

(* All that matters about one of the attacker's options. *)
Record stakes := Stakes { U_of : bigQ; delta_of : bigQ; B_of : bigQ; delta_D_of : bigQ }.

Record exact_game := {
  names : list string;
  rows : list stakes;
  cost_of : poly;
  may_abstain : bool;
  resources_of : bigQ;
  max_punishment_of : bigQ }.

Definition target_stakes (t : written_target) : stakes :=
  let (_, da, du, aa, au) := t in
  Stakes (exact au) (BigQ.red (exact au - exact aa)) (exact du) (BigQ.red (exact da - exact du)).

Definition game_exact (w : written_game) : exact_game :=
  let (ts, cs, dummy, k, most) := w in
  Build_exact_game (map (fun t : written_target => let (name, _, _, _, _) := t in name) ts)
    (map target_stakes ts) (X * exact_polynomial cs)%poly dummy (exact k) (exact most).

Definition count (e : exact_game) : nat := length (rows e).
Definition row (e : exact_game) (i : nat) : stakes := nth i (rows e) (Stakes 0 0 0 0).

(* Abstention is never audited, so any delta serves. *)
Definition stakes_of (e : exact_game) (r : response) : stakes :=
  match r with Attack i => row e i | Abstain => Stakes 0 1 0 0 end.

Definition options (e : exact_game) : list stakes :=
  if may_abstain e then stakes_of e Abstain :: rows e else rows e.

Definition well_formed (e : exact_game) : bool :=
  at_most 0 (max_punishment_of e)
  && forallb (fun o => at_most 0 (delta_of o) && at_most 0 (delta_D_of o)) (rows e).

Record represents (e : exact_game) (g : audit_game) : Prop := {
  count_is : count e = size g;
  name_is : forall i, nth i (names e) ""%string = name (target_at g i);
  U_is : forall i, real (U_of (row e i)) = U (target_at g i);
  delta_is : forall i, real (delta_of (row e i)) = delta (target_at g i);
  B_is : forall i, real (B_of (row e i)) = B (target_at g i);
  delta_D_is : forall i, real (delta_D_of (row e i)) = delta_D (target_at g i);
  cost_is : forall x, eval (cost_of e) x = cost_at g x;
  dummy_is : may_abstain e = dummy_target g;
  resources_are : real (resources_of e) = resources g;
  max_punishment_is : real (max_punishment_of e) = max_punishment g;
  max_punishment_sign : 0 <= max_punishment g;
  delta_signs : forall i, (i < size g)%nat ->
    0 <= delta (target_at g i) /\ 0 <= delta_D (target_at g i) }.

Lemma exact_represents w :
  well_formed (game_exact w) = true -> represents (game_exact w) (game_meaning w).
Proof.
  set (e := game_exact w). set (g := game_meaning w). unfold well_formed. intros formed. passed.
  assert (counted : count e = size g).
  { destruct w. unfold count, size. cbn [e g game_exact game_meaning rows targets].
    now rewrite !map_length. }
  assert (each : forall i, let t := target_at g i in
    nth i (names e) ""%string = name t /\
    real (U_of (row e i)) = U t /\ real (delta_of (row e i)) = delta t /\
    real (B_of (row e i)) = B t /\ real (delta_D_of (row e i)) = delta_D t).
  { clear. destruct w as [ts]. unfold row, target_at, U, delta, B, delta_D.
    cbn [e g game_exact game_meaning names rows targets]. clear.
    induction ts as [|[] ts IH]; intros [|i]; cbn [map nth]; try apply IH;
      cbn [target_stakes U_of delta_of B_of delta_D_of]; autorewrite with real; simpl;
      repeat split; ring. }
  assert (most : real (max_punishment_of e) = max_punishment g) by (destruct w; apply real_exact).
  constructor; try apply each; try easy.
  - intros x. destruct w. cbn [e game_exact cost_of].
    now rewrite eval_mul, eval_X, eval_exact_polynomial.
  - now destruct w.
  - destruct w. apply real_exact.
  - lra.
  - intros i Hi. destruct (each i) as (_ & _ & <- & _ & <-).
    match goal with signs : forallb _ _ = true |- _ =>
      rewrite forallb_forall in signs; specialize (signs (row e i)); lapply signs end.
    + intros. now passed.
    + apply nth_In. now rewrite <- counted in Hi.
Qed.

Definition all_targets (e : exact_game) (test : nat -> bool) : bool :=
  forallb test (seq 0 (count e)).

Lemma all_targets_sound e g test : represents e g ->
  all_targets e test = true -> forall i, (i < size g)%nat -> test i = true.
Proof.
  unfold all_targets. rewrite forallb_forall. intros faithful all i Hi.
  apply all, in_seq. rewrite (count_is _ _ faithful). lia.
Qed.

Lemma allowed_in_options e g r : represents e g -> allowed g r -> In (stakes_of e r) (options e).
Proof.
  intros faithful. unfold options. rewrite (dummy_is _ _ faithful).
  destruct r as [i|]; cbn [allowed].
  - rewrite <- (count_is _ _ faithful). intros Hi.
    destruct (dummy_target g); [right|]; now apply nth_In.
  - intros ->. now left.
Qed.

Definition chance (p : nat -> R) (r : response) : R :=
  match r with Attack i => p i | Abstain => 0 end.

Lemma utilities e g x p r : represents e g -> let o := stakes_of e r in
  attacker_utility g x p r = real (U_of o) - chance p r * (x + real (delta_of o)) /\
  defender_utility g x p r = real (B_of o) + real (delta_D_of o) * chance p r - eval (cost_of e) x.
Proof.
  intros faithful. rewrite (cost_is _ _ faithful). destruct r as [i|]; cbn [stakes_of chance].
  - rewrite attacker_utility_attack, defender_utility_attack.
    now rewrite (U_is _ _ faithful), (delta_is _ _ faithful), (B_is _ _ faithful),
      (delta_D_is _ _ faithful).
  - cbn [attacker_utility defender_utility U_of delta_of B_of delta_D_of].
    autorewrite with real. lra.
Qed.

Lemma option_signs e g x p r : represents e g -> feasible g x p -> allowed g r ->
  0 <= chance p r <= 1 /\
  0 <= real (delta_of (stakes_of e r)) /\ 0 <= real (delta_D_of (stakes_of e r)).
Proof.
  intros faithful (_ & Hp & _) Hr. destruct r as [i|]; cbn [stakes_of chance delta_of delta_D_of].
  - rewrite (delta_is _ _ faithful), (delta_D_is _ _ faithful).
    split; [now apply Hp | now apply (delta_signs _ _ faithful)].
  - autorewrite with real. lra.
Qed.
