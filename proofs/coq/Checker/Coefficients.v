(* Polynomials with integer coefficients, lowest degree first. *)

From ExactAudit Require Export Checker.Numbers.

Fixpoint horner (cs : list bigZ) (x : R) : R :=
  match cs with [] => 0 | c :: rest => whole c + x * horner rest x end.

Fixpoint added (cs ds : list bigZ) : list bigZ :=
  match cs, ds with
  | [], _ => ds
  | _, [] => cs
  | c :: cs', d :: ds' => (c + d)%bigZ :: added cs' ds'
  end.

Lemma horner_added cs ds x : horner (added cs ds) x = horner cs x + horner ds x.
Proof.
  revert ds. induction cs as [|c cs IH]; intros [|d ds]; cbn [added horner]; try ring.
  rewrite IH, whole_add. ring.
Qed.

Definition scaled (k : bigZ) (cs : list bigZ) : list bigZ :=
  if (k =? 1)%bigZ then cs else map (BigZ.mul k) cs.

Lemma horner_scaled k cs x : horner (scaled k cs) x = whole k * horner cs x.
Proof.
  unfold scaled. destruct (k =? 1)%bigZ eqn:one.
  - rewrite (whole_eqb _ _ one), whole_1. ring.
  - induction cs as [|c cs IH]; cbn [map horner]; rewrite ?IH, ?whole_mul; ring.
Qed.

Fixpoint multiplied (cs ds : list bigZ) : list bigZ :=
  match cs with
  | [] => []
  | c :: rest => added (scaled c ds) (0%bigZ :: multiplied rest ds)
  end.

Lemma horner_multiplied cs ds x : horner (multiplied cs ds) x = horner cs x * horner ds x.
Proof.
  induction cs as [|c cs IH]; cbn [multiplied horner]; [ring|].
  rewrite horner_added, horner_scaled. cbn [horner]. rewrite IH, whole_0. ring.
Qed.

(* Without the zeros at the end. *)
Fixpoint trimmed (cs : list bigZ) : list bigZ :=
  match cs with
  | [] => []
  | c :: rest =>
      match trimmed rest with
      | [] => if (c =? 0)%bigZ then [] else [c]
      | rest' => c :: rest'
      end
  end.

Lemma horner_trimmed cs x : horner (trimmed cs) x = horner cs x.
Proof.
  induction cs as [|c cs IH]; cbn [trimmed horner]; [easy|]. rewrite <- IH.
  destruct (trimmed cs); [|easy]. destruct (c =? 0)%bigZ eqn:zero; [|easy].
  rewrite (whole_eqb _ _ zero), whole_0. simpl. ring.
Qed.

(* The coefficients times k, k + 1, k + 2, ... *)
Fixpoint weighted (k : bigZ) (cs : list bigZ) : list bigZ :=
  match cs with [] => [] | c :: rest => (k * c)%bigZ :: weighted (k + 1) rest end.

Definition differentiated (cs : list bigZ) : list bigZ := weighted 1 (tl cs).

Lemma horner_weighted cs : forall k x,
  horner (weighted k cs) x = whole k * horner cs x + x * horner (differentiated cs) x.
Proof.
  unfold differentiated. induction cs as [|c cs IH]; intros k x; cbn [weighted horner tl]; [ring|].
  rewrite !IH. autorewrite with real. ring.
Qed.

Lemma horner_differentiated cs x : derivable_pt_lim (horner cs) x (horner (differentiated cs) x).
Proof.
  induction cs as [|c cs IH]; [apply (derivable_pt_lim_const 0)|].
  replace (horner (differentiated (c :: cs)) x)
    with (0 + (1 * horner cs x + x * horner (differentiated cs) x))
    by (unfold differentiated at 2; cbn [tl]; rewrite horner_weighted, whole_1; ring).
  apply (derivable_pt_lim_plus (fun _ => whole c)); [apply derivable_pt_lim_const|].
  apply (derivable_pt_lim_mult id); [apply derivable_pt_lim_id | exact IH].
Qed.

(* Long division from the lowest degree. It finds every multiple of a primitive divisor whose
   constant term is not zero. *)
Fixpoint divides (steps : nat) (divisor cs : list bigZ) : bool :=
  match trimmed cs, steps with
  | [], _ => true
  | _, O => false
  | c :: _, S steps' =>
      match added cs (scaled (- (c / hd 1 divisor))%bigZ divisor) with
      | [] => true
      | remainder :: rest => if (remainder =? 0)%bigZ then divides steps' divisor rest else false
      end
  end.

Lemma divides_sound divisor x : horner divisor x = 0 ->
  forall steps cs, divides steps divisor cs = true -> horner cs x = 0.
Proof.
  intros root. induction steps as [|steps IH]; intros cs; cbn [divides];
    pose proof (horner_trimmed cs x) as same; destruct (trimmed cs) as [|c ?]; try easy.
  set (k := (- _)%bigZ).
  replace (horner cs x) with (horner (added cs (scaled k divisor)) x)
    by (rewrite horner_added, horner_scaled, root; ring).
  destruct (added _ _) as [|remainder rest]; [easy|].
  destruct (remainder =? 0)%bigZ eqn:zero; [|easy]. intros multiple. cbn [horner].
  rewrite (IH _ multiple), (whole_eqb _ _ zero), whole_0. ring.
Qed.

Definition none_negative (cs : list bigZ) : bool := forallb (BigZ.leb 0) cs.

Lemma none_negative_sound cs x : none_negative cs = true -> 0 <= x -> 0 <= horner cs x.
Proof.
  intros signs Hx. induction cs as [|c cs IH]; cbn [horner]; [lra|].
  apply andb_prop in signs as [first%whole_leb rest%IH]. rewrite whole_0 in first. nra.
Qed.

Lemma some_positive_sound cs x :
  none_negative cs = true -> existsb (BigZ.ltb 0) cs = true -> 0 < x -> 0 < horner cs x.
Proof.
  intros signs some Hx. induction cs as [|c cs IH]; [easy|]. cbn [horner].
  apply andb_prop in signs as [first%whole_leb rest]. rewrite whole_0 in first.
  apply orb_prop in some as [here%whole_ltb|later].
  - rewrite whole_0 in here. pose proof (none_negative_sound cs x rest). nra.
  - specialize (IH rest later). nra.
Qed.

(* A lower bound on [low, high], by Horner's rule. It is exact if low = high. *)
Fixpoint lower_bound (cs : list bigZ) (low high : bigQ) : bigQ :=
  match cs with
  | [] => 0
  | c :: rest =>
      let bound := lower_bound rest low high in
      BigQ.Qz c + (if less bound 0 then high else low) * bound
  end%bigQ.

Lemma lower_bound_sound cs low high x :
  0 <= real low -> real low <= x <= real high -> real (lower_bound cs low high) <= horner cs x.
Proof.
  intros Hlow Hx. induction cs as [|c cs IH]; cbn [lower_bound horner]; [rewrite real_0; lra|].
  destruct (less_spec (lower_bound cs low high) 0); autorewrite with real in *; nra.
Qed.

Lemma lower_bound_exact cs q : real (lower_bound cs q q) = horner cs (real q).
Proof.
  induction cs as [|c cs IH]; cbn [lower_bound horner]; [apply real_0|].
  destruct (less _ _); autorewrite with real; now rewrite IH.
Qed.
