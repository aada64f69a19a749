(** Finite sums and maxima. *)

From Coq Require Export PeanoNat Compare_dec.
From Coq Require Import Lra Lia Permutation.
From ExactAudit Require Import Model.
From ExactAudit Require FloorBound.
Export FloorBound (sum_le, sum_eq, sum_scale).

Lemma sum_zero n f : (forall i, (i < n)%nat -> f i = 0) -> sum n f = 0.
Proof. induction n; simpl; intros H; [lra | rewrite IHn, H; auto; lra]. Qed.

Lemma sum_linear n a f h : sum n (fun i => a * f i + h i) = a * sum n f + sum n h.
Proof. induction n; simpl; lra. Qed.

Lemma sum_lt n f h j :
  (forall i, (i < n)%nat -> f i <= h i) -> (j < n)%nat -> f j < h j -> sum n f < sum n h.
Proof.
  induction n; simpl; intros H Hj Hlt; [lia |]. destruct (Nat.eq_dec j n) as [-> | ?].
  - apply Rplus_le_lt_compat; auto using sum_le.
  - apply Rplus_lt_le_compat; auto. apply IHn; auto. lia.
Qed.

Lemma sum_nonnegative n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= sum n f.
Proof. intros H. rewrite <- (sum_zero n (fun _ => 0)); auto using sum_le. Qed.

Lemma positive_term n f : 0 < sum n f -> exists i, (i < n)%nat /\ 0 < f i.
Proof.
  induction n; simpl; intros H; [lra |]. destruct (Rlt_dec 0 (f n)); [eauto |].
  destruct IHn as (i & ? & ?); [lra | eauto].
Qed.

(** f, but with this value at j. *)
Definition update (f : nat -> R) (j : nat) (value : R) (i : nat) : R :=
  if Nat.eq_dec i j then value else f i.

Lemma sum_update n f j value : (j < n)%nat -> sum n (update f j value) = sum n f - f j + value.
Proof.
  induction n; simpl; intros Hj; [lia |]. unfold update at 2.
  destruct (Nat.eq_dec n j) as [<- | ?]; [| rewrite IHn by lia; lra].
  rewrite (sum_eq n _ f); [lra |]. intros i Hi. unfold update. destruct Nat.eq_dec; [lia | easy].
Qed.

Lemma term_le_sum n f j : (forall i, (i < n)%nat -> 0 <= f i) -> (j < n)%nat -> f j <= sum n f.
Proof.
  intros H Hj. enough (0 <= sum n (update f j 0)) as E by (rewrite sum_update in E; auto; lra).
  apply sum_nonnegative. intros i Hi. unfold update. destruct Nat.eq_dec; [lra | auto].
Qed.

Lemma sum_reordered n f order :
  Permutation order (seq 0 n) -> sum n (fun j => f (nth j order O)) = sum n f.
Proof.
  set (total := fold_right (fun i rest => f i + rest) 0).
  assert (by_place : forall l, sum (length l) (fun j => f (nth j l O)) = total l).
  { induction l as [| a l IH] using rev_ind; [easy |].
    rewrite app_length, Nat.add_1_r. simpl. rewrite nth_middle.
    rewrite (sum_eq _ _ (fun j => f (nth j l O))), IH by (intros; now rewrite app_nth1).
    clear IH. induction l; simpl; lra. }
  intros P. transitivity (total order).
  { rewrite <- by_place, (Permutation_length P), seq_length. easy. }
  transitivity (total (seq 0 n)); [induction P; simpl; lra |].
  rewrite <- by_place, seq_length. apply sum_eq. intros. now rewrite seq_nth.
Qed.

(** The greatest of f 0, ..., f (n - 1), for n > 0. *)
Fixpoint highest (n : nat) (f : nat -> R) : R :=
  match n with O => f O | S m => Rmax (highest m f) (f m) end.

Lemma highest_ge n f i : (i < n)%nat -> f i <= highest n f.
Proof.
  induction n; simpl; intros Hi; [lia |]. destruct (Nat.eq_dec i n) as [-> | ?]; [apply Rmax_r |].
  eapply Rle_trans; [apply IHn; lia | apply Rmax_l].
Qed.

Lemma highest_attained n f : (0 < n)%nat -> exists i, (i < n)%nat /\ highest n f = f i.
Proof.
  induction n as [| n IH]; simpl; intros Hn; [lia |]. apply Rmax_case; [| eauto].
  destruct n; [exists O; auto |]. destruct IH as (i & ? & ?); [lia | eauto].
Qed.

(** Among the i < n with v < f i, if there are any, one has the least f i. *)
Lemma least_above n f v :
  (forall i, (i < n)%nat -> f i <= v) \/
  exists j, (j < n)%nat /\ v < f j /\ forall i, (i < n)%nat -> v < f i -> f j <= f i.
Proof.
  assert (cases : forall i m, (i < S m -> i < m \/ i = m)%nat) by lia.
  induction n as [| n [none | (j & Hj & Hv & least)]]; [left; lia | |].
  - destruct (Rle_dec (f n) v); [left | right; exists n; repeat split; auto; try lra];
      intros i [Hi | ->]%cases; try specialize (none i Hi); lra.
  - right. destruct (Rlt_dec v (f n)), (Rle_dec (f n) (f j)); [exists n | exists j ..];
      repeat split; auto; intros i [Hi | ->]%cases ?; try specialize (least i Hi); lra.
Qed.

Lemma quotient_le a b c : 0 < b -> a / b <= c <-> a <= c * b.
Proof. intros Hb. assert (a / b * b = a) by (field; lra). split; nra. Qed.

Lemma le_quotient a b c : 0 < b -> c <= a / b <-> c * b <= a.
Proof. intros Hb. assert (a / b * b = a) by (field; lra). split; nra. Qed.
