(** The noisy minimum cut: the smallest side that minimises its weight plus its vertices' noise.

    [noise] lists the free vertices, each with its term, which may have either sign. A vertex that
    is neither a source nor free is a sink. With every term 0 this is the ordinary minimum cut. *)

From Dpgh Require Export Cuts.

Definition terms := list (nat * Z).

(** The vertices of 0..n-1 that are not terminals. *)
Definition others (n : nat) (terminals : list nat) : list nat :=
  filter (fun v => negb (side_of terminals v)) (seq 0 n).

Lemma in_others n terminals v : In v (others n terminals) <-> (v < n)%nat /\ ~ In v terminals.
Proof.
  unfold others. rewrite filter_In, in_seq, negb_true_iff, <- not_true_iff_false, side_of_spec.
  intuition lia.
Qed.

Lemma others_distinct n terminals : NoDup (others n terminals).
Proof. apply NoDup_filter, seq_NoDup. Qed.

Definition feasible (sources free : list nat) (S : side) :=
  forall v, (In v sources -> S v = true) /\ (S v = true -> In v sources \/ In v free).

Definition cost (g : graph) (noise : terms) (S : side) : Z :=
  weight g S + sum (fun '(v, x) => x * one_if (S v)) noise.

Definition is_minimum g sources (noise : terms) S :=
  feasible sources (map fst noise) S /\
  forall T, feasible sources (map fst noise) T -> cost g noise S <= cost g noise T.

Definition is_smallest g sources noise S :=
  is_minimum g sources noise S /\ forall T, is_minimum g sources noise T -> subset S T.

Theorem smallest_side_is_unique g sources noise S T :
  is_smallest g sources noise S -> is_smallest g sources noise T -> same S T.
Proof.
  intros [HS below_S] [HT below_T] v. apply eq_true_iff_eq.
  split; [apply (below_S T HT) | apply (below_T S HS)].
Qed.

Lemma cost_same g noise S T : same S T -> cost g noise S = cost g noise T.
Proof.
  intros H. unfold cost. f_equal; [now apply weight_same|].
  apply sum_ext. intros [v x] _. now rewrite H.
Qed.

Lemma smallest_same g sources noise S T :
  is_smallest g sources noise S -> same T S -> is_smallest g sources noise T.
Proof.
  intros [[F least] below] E. split; [split|].
  - intros v. rewrite E. apply F.
  - now rewrite (cost_same _ _ _ _ E).
  - intros U HU v. rewrite E. now apply below.
Qed.

Lemma cost_submodular g noise S T : nonnegative g ->
  cost g noise (meet S T) + cost g noise (join S T) <= cost g noise S + cost g noise T.
Proof.
  intros H%(submodular g S T). unfold cost.
  set (paid := fun U : side => sum (fun '(v, x) => x * one_if (U v)) noise).
  enough (paid (meet S T) + paid (join S T) = paid S + paid T) by (unfold paid in *; lia).
  unfold paid. rewrite <- !sum_add. apply sum_ext. intros [v x] _.
  unfold meet, join. destruct (S v), (T v); simpl; lia.
Qed.

Lemma feasible_lattice sources free S T : feasible sources free S -> feasible sources free T ->
  feasible sources free (meet S T) /\ feasible sources free (join S T).
Proof.
  intros HS HT. split; intros v; specialize (HS v); specialize (HT v); unfold meet, join;
    destruct (S v), (T v); simpl; tauto.
Qed.

Lemma minima_meet g sources noise S T : nonnegative g ->
  is_minimum g sources noise S -> is_minimum g sources noise T ->
  is_minimum g sources noise (meet S T).
Proof.
  intros Hg [FS HS] [FT HT]. destruct (feasible_lattice _ _ _ _ FS FT) as [Fmeet Fjoin].
  split; [assumption|]. intros U FU.
  pose proof (cost_submodular g noise S T Hg). specialize (HS _ Fjoin). specialize (HT _ FU). lia.
Qed.

(** It exists, and this computes it: try every side, keep the cheaper, and intersect ties. *)

Fixpoint candidates (sources free : list nat) : list (list nat) :=
  match free with
  | [] => [sources]
  | v :: rest => let without := candidates sources rest in without ++ map (cons v) without
  end.

Definition better (f : side -> Z) (S T : side) : side :=
  match f S ?= f T with Lt => S | Gt => T | Eq => meet S T end.

Definition smallest_side g sources (noise : terms) : side :=
  fold_right (better (cost g noise)) (side_of sources)
    (map side_of (candidates sources (map fst noise))).

Lemma candidates_feasible sources free l :
  In l (candidates sources free) -> feasible sources free (side_of l).
Proof.
  intros H v. rewrite side_of_spec. revert l H.
  induction free as [|x free IH]; simpl; intros l H.
  - destruct H as [<-|[]]. tauto.
  - apply in_app_or in H as [H%IH | (m & <- & H%IH)%in_map_iff]; simpl; tauto.
Qed.

Lemma candidates_complete sources free S : feasible sources free S ->
  exists l, In l (candidates sources free) /\ same (side_of l) S.
Proof.
  intros H. exists (filter S free ++ sources). split.
  - clear H. induction free as [|x free IH]; simpl; [auto|].
    apply in_or_app. destruct (S x); [right; exact (in_map (cons x) _ _ IH) | now left].
  - intros v. apply eq_true_iff_eq. rewrite side_of_spec, in_app_iff, filter_In.
    specialize (H v). tauto.
Qed.

Section Search.
  Variables (g : graph) (sources : list nat) (noise : terms).
  Hypothesis Hg : nonnegative g.
  Let f := cost g noise.
  Let allowed := feasible sources (map fst noise).
  Let best := fold_right (better f) (side_of sources).

  Lemma sources_allowed : allowed (side_of sources).
  Proof. intros v. rewrite side_of_spec. tauto. Qed.

  Lemma best_allowed l : Forall allowed l -> allowed (best l).
  Proof.
    induction 1; simpl; [apply sources_allowed|].
    unfold better. destruct (_ ?= _); auto. now apply feasible_lattice.
  Qed.

  Lemma some_minimum : exists S, is_minimum g sources noise S.
  Proof.
    assert (least : forall l, Forall allowed l ->
              exists S, allowed S /\ forall T, In T l -> f S <= f T).
    { induction 1 as [|T l HT _ (S & HS & IH)].
      - exists (side_of sources). split; [apply sources_allowed | intros T []].
      - destruct (Z.le_ge_cases (f S) (f T)); [exists S | exists T];
          (split; [assumption | intros U [<- | HU%IH]; lia]). }
    destruct (least (map side_of (candidates sources (map fst noise)))) as (S & HS & H).
    { apply Forall_map, Forall_forall, candidates_feasible. }
    exists S. split; [assumption|]. intros T (l & Hl & E)%candidates_complete.
    rewrite <- (cost_same _ _ _ _ E). now apply H, in_map.
  Qed.

  Lemma as_cheap S T : is_minimum g sources noise S -> allowed T -> f T <= f S ->
    is_minimum g sources noise T.
  Proof. intros [_ H] HT L. split; [assumption|]. intros U HU%H. unfold f in L. lia. Qed.

  Lemma best_below l T : Forall allowed l -> In T l -> is_minimum g sources noise T ->
    is_minimum g sources noise (best l) /\ subset (best l) T.
  Proof.
    intros Hl. induction Hl as [|U l HU Hl IH]; [intros []|]. intros Hin HT.
    pose proof (best_allowed l Hl) as HB. simpl. unfold better.
    assert (tie : f U = f (best l) -> is_minimum g sources noise U \/
              is_minimum g sources noise (best l) -> is_minimum g sources noise (meet U (best l))).
    { intros E [M|M]; apply minima_meet; auto; apply (as_cheap _ _ M); auto; lia. }
    destruct Hin as [-> | Hin].
    - pose proof (proj2 HT _ HB). destruct (Z.compare_spec (f T) (f (best l))).
      + split; [auto|]. now intros v []%andb_prop.
      + split; [assumption | now intros v].
      + unfold f in *. lia.
    - destruct (IH Hin HT) as [M sub]. pose proof (proj2 M _ HU).
      destruct (Z.compare_spec (f U) (f (best l))).
      + split; [auto|]. intros v []%andb_prop. auto.
      + unfold f in *. lia.
      + auto.
  Qed.

  Theorem smallest_side_is_smallest : is_smallest g sources noise (smallest_side g sources noise).
  Proof.
    assert (H : forall T, is_minimum g sources noise T ->
              is_minimum g sources noise (smallest_side g sources noise) /\
              subset (smallest_side g sources noise) T).
    { intros T HT. destruct (candidates_complete _ _ _ (proj1 HT)) as (l & Hl & E).
      destruct (best_below (map side_of (candidates sources (map fst noise))) (side_of l))
        as [M sub].
      - apply Forall_map, Forall_forall, candidates_feasible.
      - now apply in_map.
      - apply (as_cheap _ _ HT); [now apply candidates_feasible|].
        unfold f. rewrite (cost_same _ _ _ _ E). lia.
      - split; [exact M|]. intros v Hv. rewrite <- E. exact (sub v Hv). }
    destruct some_minimum as [S HS]. split; [apply (H S HS) | apply H].
  Qed.
End Search.
