(** Finite sums of integers, and lists without repeats. *)

From Coq Require Export Bool List ZArith Lia.
Export ListNotations.
Open Scope Z_scope.

Definition one_if (b : bool) : Z := if b then 1 else 0.

Fixpoint sum {A} (f : A -> Z) (l : list A) : Z :=
  match l with [] => 0 | a :: rest => f a + sum f rest end.

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Z) (l : list A).

  Lemma sum_le f g l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
  Proof.
    induction l as [|a l IH]; simpl; intros H; [lia|].
    apply Z.add_le_mono; auto.
  Qed.

  Lemma sum_ext f g l : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
  Proof. intros H. apply Z.le_antisymm; apply sum_le; intros a Ha; rewrite (H a Ha); lia. Qed.

  Lemma sum_add f g l : sum (fun a => f a + g a) l = sum f l + sum g l.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_sub f g l : sum (fun a => f a - g a) l = sum f l - sum g l.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_filter f keep l :
    (forall a, keep a = false -> f a = 0) -> sum f (filter keep l) = sum f l.
  Proof.
    intros H. induction l as [|a l IH]; simpl; [easy|].
    destruct (keep a) eqn:E; simpl; rewrite ?(H a E); lia.
  Qed.

  Lemma sum_scale k f l : sum (fun a => k * f a) l = k * sum f l.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_zero l : sum (fun _ => 0) l = 0.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_app f l m : sum f (l ++ m) = sum f l + sum f m.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
  Proof. intros H. rewrite <- (sum_zero l). now apply sum_le. Qed.

  Lemma sum_member f l a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= sum f l.
  Proof.
    intros H Ha. destruct (in_split _ _ Ha) as (before & after & ->).
    rewrite sum_app. simpl.
    assert (0 <= sum f before) by (apply sum_nonneg; auto with datatypes).
    assert (0 <= sum f after) by (apply sum_nonneg; auto with datatypes).
    lia.
  Qed.

  Lemma sum_nonpos f l : (forall a, In a l -> f a <= 0) -> sum f l <= 0.
  Proof. intros H. rewrite <- (sum_zero l). now apply sum_le. Qed.

  Lemma sum_single f l only c : NoDup l -> 0 <= c ->
    (forall a, In a l -> f a <= 0 \/ a = only /\ f a <= c) -> sum f l <= c.
  Proof.
    induction 1 as [|a l fresh _ IH]; simpl; intros sign H; [assumption|].
    destruct (H a) as [| [-> L]]; [auto | assert (sum f l <= c) by auto; lia |].
    enough (sum f l <= 0) by lia. apply sum_nonpos. intros b Hb.
    now destruct (H b (or_intror Hb)) as [| [-> _]].
  Qed.
End Sums.

Lemma sum_map {A B} (f : B -> Z) (h : A -> B) l : sum f (map h l) = sum (fun a => f (h a)) l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_flat_map {A B} (f : B -> Z) (h : A -> list B) l :
  sum f (flat_map h l) = sum (fun a => sum f (h a)) l.
Proof. induction l; simpl; rewrite ?sum_app; lia. Qed.

Lemma sum_swap {A B} (f : A -> B -> Z) l m :
  sum (fun a => sum (f a) m) l = sum (fun b => sum (fun a => f a b) l) m.
Proof. induction l; simpl; [now rewrite sum_zero | rewrite sum_add, IHl; reflexivity]. Qed.

Lemma distinct_app {A} (l m : list A) :
  NoDup l -> NoDup m -> (forall a, In a l -> ~ In a m) -> NoDup (l ++ m).
Proof.
  induction 1 as [|a l fresh _ IH]; simpl; intros distinct apart; [assumption|].
  constructor; [rewrite in_app_iff; specialize (apart a); tauto | auto].
Qed.

Lemma sum_at (f : nat -> Z) u l : NoDup l -> In u l ->
  sum (fun x => one_if (u =? x)%nat * f x) l = f u.
Proof.
  intros distinct (before & after & ->)%in_split. apply NoDup_remove_2 in distinct.
  rewrite sum_app. cbn [sum]. rewrite Nat.eqb_refl.
  rewrite !(sum_ext (fun x => one_if (u =? x)%nat * f x) (fun _ => 0)), !sum_zero;
    [cbn [one_if]; lia | ..]; intros x H; destruct (Nat.eqb_spec u x) as [<- |]; auto;
    destruct distinct; auto with datatypes.
Qed.

Lemma sum_pick (f : nat -> Z) u n :
  sum (fun x => one_if (u =? x)%nat * f x) (seq 0 n) = one_if (u <? n)%nat * f u.
Proof.
  induction n as [|n IH]; [reflexivity|].
  rewrite seq_S, sum_app, IH. cbn [sum plus].
  destruct (Nat.eqb_spec u n), (Nat.ltb_spec u n), (Nat.ltb_spec u (S n));
    unfold one_if; subst; lia.
Qed.
