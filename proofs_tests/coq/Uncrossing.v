(** Many disjoint sides at once, and how one cut is uncrossed with them all.

    The sides are given by a label for each vertex, and by the vertices that are kept in a side. *)

From Dpgh Require Export Reshaping.

Definition part (label : nat -> nat) (kept : side) (r : nat) : side :=
  fun v => kept v && (label v =? r)%nat.

Lemma part_spec label kept r v : part label kept r v = true <-> kept v = true /\ label v = r.
Proof. unfold part. now rewrite andb_true_iff, Nat.eqb_eq. Qed.

(** How many of the sides a pair crosses, and the total weight of the sides. *)
Definition crossings (label : nat -> nat) (kept : side) : linear := fun u v =>
  if (label u =? label v)%nat then crosses kept u v else one_if (kept u) + one_if (kept v).

Definition boundary g label kept : Z := read g (crossings label kept).

Lemma crossings_add_up label kept names u v : NoDup names ->
  (kept u = true -> In (label u) names) -> (kept v = true -> In (label v) names) ->
  sum (fun r => crosses (part label kept r) u v) names = crossings label kept u v.
Proof.
  intros distinct Hu Hv.
  assert (pick : forall x c, (kept x = true -> In (label x) names) ->
            sum (fun r => one_if (part label kept r x) * c) names = one_if (kept x) * c).
  { intros x c H. unfold part. destruct (kept x); [|apply sum_zero].
    rewrite Z.mul_1_l. apply (sum_at (fun _ => c)); auto. }
  set (shared := one_if (kept v && (label u =? label v)%nat)).
  rewrite (sum_ext _ (fun r => one_if (part label kept r u) * (1 - 2 * shared)
                             + one_if (part label kept r v) * 1)).
  - rewrite sum_add, !pick by assumption. unfold crossings, crosses, shared.
    now destruct (kept u), (kept v), (label u =? label v)%nat.
  - intros r _. unfold crosses, part, shared.
    destruct (Nat.eqb_spec (label u) r), (Nat.eqb_spec (label v) r),
      (Nat.eqb_spec (label u) (label v)); try congruence; now destruct (kept u), (kept v).
Qed.

Lemma total_weight {A} g (sides : A -> side) names :
  sum (fun r => weight g (sides r)) names
  = read g (fun u v => sum (fun r => crosses (sides r) u v) names).
Proof.
  unfold weight. rewrite sum_swap. apply sum_ext. intros [[u v] w] _. apply sum_scale.
Qed.

Lemma boundary_is_the_total g label kept names : NoDup names ->
  (forall v, kept v = true -> In (label v) names) ->
  sum (fun r => weight g (part label kept r)) names = boundary g label kept.
Proof.
  intros distinct H. rewrite total_weight. apply sum_ext. intros [[u v] w] _.
  now rewrite crossings_add_up by auto.
Qed.

Lemma boundary_relabel g label label' kept : (forall v, kept v = true -> label v = label' v) ->
  boundary g label kept = boundary g label' kept.
Proof.
  intros H. apply sum_ext. intros [[u v] w] _. f_equal. unfold crossings, crosses.
  destruct (kept u) eqn:Hu, (kept v) eqn:Hv; [now rewrite !H | ..];
    now destruct (label u =? _)%nat, (label' u =? _)%nat.
Qed.

(** A cut of the split graph is a side in each region. *)
Lemma split_weight g region sink S : S sink = false ->
  weight (reshape g (Split region sink)) S = boundary g region S.
Proof.
  intros outside. change (read (reshape g (Split region sink)) (crosses S) = boundary g region S).
  unfold reshape. rewrite app_nil_r, read_carried. apply sum_ext. intros [[u v] w] _. f_equal.
  unfold over, crossings, crosses. simpl.
  destruct (_ =? _)%nat; simpl; rewrite ?outside; now destruct (S u), (S v).
Qed.

(** Each side has a goal, in [C] or out of it. Move it there whole, and shrink it to what was there
    already. The cut and the sides together then weigh no more than before. *)
Lemma uncrossing g label kept (C : side) (goal : nat -> bool) : nonnegative g ->
  boundary g label (meet kept (fun v => eqb (C v) (goal (label v))))
  + weight g (fun v => if kept v then goal (label v) else C v)
  <= boundary g label kept + weight g C.
Proof.
  intros H. unfold boundary, read, weight. rewrite <- !sum_add. apply sum_le.
  intros [[u v] w] Hw%H. rewrite <- !Z.mul_add_distr_l. apply Z.mul_le_mono_nonneg_l; [assumption|].
  unfold crossings, crosses, meet. destruct (Nat.eqb_spec (label u) (label v)) as [-> | _].
  - now destruct (kept u), (kept v), (C u), (C v), (goal (label v)).
  - now destruct (kept u), (kept v), (C u), (C v), (goal (label u)), (goal (label v)).
Qed.

(** Any sides can be made disjoint at no cost: each keeps the vertices that it alone holds. *)
Lemma disjoint_sides_exist g (sides : nat -> side) names : nonnegative g -> NoDup names ->
  exists label kept,
    (forall v r, part label kept r v = true <-> filter (fun j => sides j v) names = [r]) /\
    boundary g label kept <= sum (fun r => weight g (sides r)) names.
Proof.
  intros sign distinct. set (holders v := filter (fun j => sides j v) names).
  set (label v := hd O (holders v)). set (kept v := (length (holders v) =? 1)%nat).
  assert (spec : forall v r, part label kept r v = true <-> holders v = [r]).
  { intros v r. rewrite part_spec. unfold kept, label.
    destruct (holders v) as [|a [|]]; simpl; intuition congruence. }
  exists label, kept. split; [exact spec|].
  assert (only : forall v, kept v = true ->
            In (label v) names /\ forall r, In r names -> sides r v = part label kept r v).
  { intros v Hv. assert (E : holders v = [label v]) by now apply spec, part_spec.
    assert (F : forall r, In r names /\ sides r v = true <-> label v = r).
    { intros r. rewrite <- (filter_In (fun j => sides j v)). fold (holders v).
      rewrite E. simpl. tauto. }
    split; [now apply F|]. intros r Hr. apply eq_true_iff_eq. rewrite part_spec, <- F. tauto. }
  rewrite total_weight. apply sum_le. intros [[u v] w] Hw%sign.
  apply Z.mul_le_mono_nonneg_l; [assumption|].
  assert (P : forall r, In r names -> 0 <= crosses (sides r) u v)
    by (intros; unfold crosses; now destruct (xorb _ _)).
  destruct (kept u && kept v) eqn:both.
  { apply andb_prop in both as [[? Eu]%only [? Ev]%only].
    rewrite <- (crossings_add_up _ _ names) by auto. apply sum_le. intros r Hr.
    unfold crosses. now rewrite Eu, Ev. }
  replace (crossings label kept u v) with (crosses kept u v)
    by (unfold crossings, crosses; now destruct (_ =? label v)%nat, (kept u), (kept v)).
  destruct (existsb (fun r => xorb (sides r u) (sides r v)) names) eqn:E.
  - apply existsb_exists in E as (r & Hr & cut). etransitivity; [|exact (sum_member _ _ r P Hr)].
    unfold crosses. rewrite cut. now destruct (xorb (kept u) _).
  - unfold crosses at 1, kept. replace (holders v) with (holders u).
    { rewrite xorb_nilpotent. now apply sum_nonneg. }
    apply filter_ext_in. intros r Hr. apply xorb_eq, not_true_is_false. intros cut.
    apply not_true_iff_false in E. apply E, existsb_exists. eauto.
Qed.
