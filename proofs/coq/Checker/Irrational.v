(* A root of an integer polynomial is irrational if the polynomial has no root modulo some q that
   is coprime to its leading coefficient. For m / n in lowest terms, n would divide that
   coefficient. So n would have an inverse modulo q, and m times it would be a root. *)

From Coq Require Import ZArith.
From ExactAudit Require Export Checker.Coefficients.

Section Integers.
  Local Open Scope Z_scope.

  Fixpoint at_integer (cs : list Z) (r : Z) : Z :=
    match cs with [] => 0 | c :: rest => c + r * at_integer rest r end.

  (* n to the length of the list. *)
  Fixpoint scale_for (cs : list Z) (n : Z) : Z :=
    match cs with [] => 1 | _ :: rest => n * scale_for rest n end.

  (* The polynomial at m / n, cleared of its denominator. *)
  Fixpoint cleared (cs : list Z) (m n : Z) : Z :=
    match cs with [] => 0 | c :: rest => c * scale_for rest n + m * cleared rest m n end.

  Lemma denominator_divides cs m n : Z.gcd n m = 1 -> (n | cleared cs m n) -> (n | last cs 0).
  Proof.
    intros coprime. induction cs as [|c [|d rest] IH]; [easy | |]; intros [k multiple].
    - exists k. cbn in *. lia.
    - apply IH, Z.gauss with m; [|easy]. exists (k - c * scale_for rest n).
      cbn [cleared scale_for] in *. lia.
  Qed.

  Lemma congruent cs m n w q s r t : w * n = 1 + s * q -> r = m * w + t * q ->
    (q | scale_for cs w * scale_for cs n - 1) /\
    (q | at_integer cs r - scale_for cs w * n * cleared cs m n).
  Proof.
    intros inverse residue.
    induction cs as [|c cs [[i one] [j same]]]; cbn [at_integer scale_for cleared].
    - split; exists 0; ring.
    - apply Z.sub_move_r in one, same. rewrite same.
      assert (next : w * scale_for cs w * (n * scale_for cs n) = (1 + s * q) * (i * q + 1))
        by (rewrite <- inverse, <- one; ring).
      split; [exists (s * i * q + s + i); lia|].
      exists (r * j + t * scale_for cs w * n * cleared cs m n - c * (s * i * q + s + i)).
      apply (f_equal (Z.mul c)) in next. subst r. lia.
  Qed.

  Lemma root_modulo cs m n q : 0 < q -> Z.gcd n m = 1 -> Z.gcd (last cs 0) q = 1 ->
    cleared cs m n = 0 -> exists r, 0 <= r < q /\ at_integer cs r mod q = 0.
  Proof.
    intros positive lowest (u & v & bezout)%Z.gcd_bezout root.
    destruct (denominator_divides cs m n lowest) as [k leading]; [now exists 0|].
    set (w := u * k). exists ((m * w) mod q). split; [now apply Z.mod_pos_bound|].
    destruct (congruent cs m n w q (- v) ((m * w) mod q) (- (m * w / q))) as [_ multiple].
    - unfold w. rewrite leading in bezout. lia.
    - rewrite Z.mod_eq; lia.
    - rewrite root, Z.mul_0_r, Z.sub_0_r in multiple. apply Z.mod_divide; [lia | easy].
  Qed.

  Fixpoint residue (cs : list bigZ) (q r : bigZ) : bigZ :=
    match cs with [] => 0 | c :: rest => (c + r * residue rest q r) mod q end%bigZ.

  Lemma residue_spec cs q r : 0 < BigZ.to_Z q ->
    BigZ.to_Z (residue (map (fun c => c mod q)%bigZ cs) q r)
    = at_integer (map BigZ.to_Z cs) (BigZ.to_Z r) mod BigZ.to_Z q.
  Proof.
    intros positive. induction cs as [|c cs IH]; cbn [map residue at_integer].
    - now rewrite Z.mod_0_l by lia.
    - rewrite BigZ.spec_modulo, BigZ.spec_add, BigZ.spec_mul, BigZ.spec_modulo, IH.
      now rewrite Z.add_mod, Z.mod_mod, Z.mul_mod_idemp_r, <- Z.add_mod by lia.
  Qed.

  Definition no_rational_root (cs : list bigZ) (modulus : Z) : bool :=
    let q := BigZ.of_Z modulus in
    let reduced := map (fun c => c mod q)%bigZ cs in
    (0 <? modulus) && (Z.gcd (last (map BigZ.to_Z cs) 0) modulus =? 1)
    && forallb (fun r => negb (residue reduced q (BigZ.of_Z (Z.of_nat r)) =? 0)%bigZ)
         (seq 0 (Z.to_nat modulus)).

  Lemma no_cleared_root cs q m n :
    no_rational_root cs q = true -> Z.gcd n m = 1 -> cleared (map BigZ.to_Z cs) m n <> 0.
  Proof.
    intros [[positive%Z.ltb_lt coprime%Z.eqb_eq]%andb_prop none]%andb_prop lowest root.
    destruct (root_modulo _ m n q positive lowest coprime root) as (r & range & zero).
    rewrite forallb_forall in none. specialize (none (Z.to_nat r) ltac:(apply in_seq; lia)).
    rewrite BigZ.spec_eqb, residue_spec, !BigZ.spec_of_Z, Z2Nat.id, zero in none;
      [discriminate | lia | now rewrite BigZ.spec_of_Z].
  Qed.
End Integers.

Lemma cleared_spec cs m n : IZR n <> 0 ->
  IZR (cleared (map BigZ.to_Z cs) m n) * IZR n
  = IZR (scale_for (map BigZ.to_Z cs) n) * horner cs (IZR m / IZR n).
Proof.
  intros nonzero. induction cs as [|c cs IH]; cbn [map cleared scale_for horner]; [ring|].
  rewrite plus_IZR, !mult_IZR, Rmult_plus_distr_r, (Rmult_assoc (IZR m)), IH. unfold whole.
  now field.
Qed.

Theorem no_rational_root_sound cs q x :
  no_rational_root cs q = true -> horner cs x = 0 -> irrational x.
Proof.
  intros test root m n nonzero ->. pose proof (Z.gcd_div_gcd n m (Z.gcd n m)) as lowest.
  destruct (Z.gcd_divide_l n m) as [n' En], (Z.gcd_divide_r n m) as [m' Em].
  set (common := Z.gcd n m) in *. specialize (lowest ltac:(nia) eq_refl). clearbody common.
  subst m n. rewrite !Z.div_mul in lowest by nia.
  assert (IZR n' <> 0 /\ IZR common <> 0) as [Hn ?] by (split; apply not_0_IZR; nia).
  replace (_ / _) with (IZR m' / IZR n') in root by (rewrite !mult_IZR; now field).
  apply (no_cleared_root _ _ _ _ test lowest), eq_IZR, Rmult_eq_reg_r with (2 := Hn).
  rewrite cleared_spec, root by easy. ring.
Qed.
