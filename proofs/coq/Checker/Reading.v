(* Reading the statement from the goal, so that a certificate holds no copy of it. Nothing here is
   trusted: the kernel compares what was read with the goal. *)

From ExactAudit Require Export Checker.Assertions.

(* The same term with literals in place of real numbers. Abstracting over the constructors is
   much faster than a walk through the term (Gross, Erbsen and Chlipala, "Reification by
   Parametricity", ITP 2018). *)
Ltac as_literals term :=
  let abstracted := eval pattern R, IZR, Q2R, Rdiv in term in
  lazymatch abstracted with
  | ?shape _ _ _ _ => eval cbv beta in (shape literal Whole Decimal Over)
  end.

Ltac unfolded term := match term with _ => eval red in term | _ => term end.

(* Each model has its own way to read a quantity. *)
Ltac read_assertion read_quantity f :=
  lazymatch f with
  | (fun x p => @eq string (_ (_ _ ?i)) ?text) => constr:(Named i text)
  | (fun x p => polynomial ?cs x = 0) =>
      let cs := unfolded cs in let cs := as_literals cs in constr:(Solves cs)
  | (fun x p => irrational x) => constr:(Irrational)
  | (fun x p => forall i, ~ In i ?indices -> p i = 0) => constr:(OnlyAudits indices)
  | (fun x p => forall (x' : R), _) => constr:(Unique)
  | (fun x p => ?least <= @?q x p <= ?most) =>
      let q := read_quantity q in
      let least := as_literals least in
      let most := as_literals most in
      constr:(Between q least most)
  | (fun x p => @?q x p = ?l) =>
      let q := read_quantity q in let l := as_literals l in constr:(Equals q l)
  end.

Ltac read_assertions read_quantity statement :=
  lazymatch statement with
  | (fun x p => _ <= _ <= _) => let f := read_assertion read_quantity statement in uconstr:([f])
  | (fun x p => @?first x p /\ @?rest x p) =>
      let f := read_assertion read_quantity first in
      let fs := read_assertions read_quantity rest in uconstr:(f :: fs)
  | _ => let f := read_assertion read_quantity statement in uconstr:([f])
  end.

(* The kernel is to unfold these, and never the real numbers that they stand for. *)
Strategy expand [meaning map holds all_hold].

Ltac run_checker :=
  vm_compute;
  lazymatch goal with
  | |- Accepted = Accepted => reflexivity
  | |- ?verdict = _ => fail "the checker rejects the certificate:" verdict
  end.
