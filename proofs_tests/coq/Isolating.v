(** Algorithm 1, as in paper/isolating.py, and the isolating cuts lemma with additive error. *)

From Dpgh Require Export Smallest Uncrossing.

(** A side within 0..n-1 that holds the sources and no sink. *)
Definition separates (n : nat) (sources sinks : list nat) (S : side) :=
  forall v, (In v sources -> S v = true) /\ (S v = true -> (v < n)%nat /\ ~ In v sinks).

Definition near_cut n g sources sinks (error : Z) (S : side) :=
  separates n sources sinks S /\
  forall T, separates n sources sinks T -> weight g S <= weight g T + error.

(** The number whose bit i says that the vertex is outside cut i. *)
Definition spell (cuts : list side) (v : nat) : nat :=
  fold_right (fun (C : side) r => 2 * r + Nat.b2n (negb (C v)))%nat O cuts.

Lemma spell_bits (C : nat -> side) v count : forall first r, (r < 2 ^ count)%nat ->
  (forall i, (i < count)%nat -> C (i + first)%nat v = negb (Nat.testbit r i)) ->
  spell (map C (seq first count)) v = r.
Proof.
  induction count as [|count IH]; intros first r small bits; [simpl in *; lia|].
  pose proof (Nat.div2_odd r) as E. cbn [seq map spell fold_right].
  fold (spell (map C (seq (S first) count)) v). rewrite (IH _ (Nat.div2 r)).
  - rewrite (bits O (Nat.lt_0_succ _) : C first v = _), negb_involutive. now symmetry.
  - simpl in small. lia.
  - intros i Hi. rewrite Nat.add_succ_r. apply (bits (S i)). lia.
Qed.

Lemma filter_one r count : (r < count)%nat -> filter (Nat.eqb r) (seq 0 count) = [r].
Proof.
  enough (filter (Nat.eqb r) (seq 0 count) = if (r <? count)%nat then [r] else []) as ->
    by now intros ->%Nat.ltb_lt.
  induction count as [|k IH]; [easy|]. rewrite seq_S, filter_app, IH. cbn [filter plus].
  destruct (Nat.eqb_spec r k), (Nat.ltb_spec r k), (Nat.ltb_spec r (S k)); subst; easy || lia.
Qed.

Section Algorithm1.
  Variables (n : nat) (g : graph) (terminals active : list nat) (penalty : N).

  (** The answer to call number i, given a graph, the sources and the sinks. *)
  Variable cut : nat -> graph -> list nat -> list nat -> side.

  Notation count := (length terminals).
  Definition terminal (r : nat) : nat := nth r terminals O.
  Definition rounds : nat := Nat.log2_up count.

  (** Lines 1 to 8. W_r is the set of vertices whose region is r. *)
  Definition with_bit (i : nat) (b : bool) : list nat :=
    map terminal (filter (fun r => eqb (Nat.testbit r i) b) (seq 0 count)).
  Definition round_cut (i : nat) : side := cut i g (with_bit i false) (with_bit i true).
  Definition region : nat -> nat := spell (map round_cut (seq 0 rounds)).

  (** Lines 9 to 15. The new vertex n lies outside every side, so it is a sink too. *)
  Definition combined : graph :=
    reshape (reshape g (Split region n)) (PlusEdges (map (fun u => (u, n, penalty)) active)).
  Definition in_no_region : list nat := filter (fun v => count <=? region v)%nat (seq 0 n).
  Definition last_cut : side := cut rounds combined terminals in_no_region.
  Definition found : nat -> side := part region last_cut.

  (** * The lemma *)

  Variable error : nat -> Z.
  Definition slack : Z := sum error (seq 0 (S rounds)).

  Definition each_cut_is_near :=
    (forall i, (i < rounds)%nat ->
       near_cut n g (with_bit i false) (with_bit i true) (error i) (round_cut i)) /\
    near_cut n combined terminals in_no_region (error rounds) last_cut.

  Definition isolates (r : nat) (S : side) :=
    (forall j, (j < count)%nat -> S (terminal j) = (j =? r)%nat) /\
    forall v, S v = true -> (v < n)%nat.

  (** How many vertices of U a side holds. *)
  Definition active_in (S : side) : Z := sum (fun u => one_if (S u)) active.

  Lemma active_le S T : subset S T -> active_in S <= active_in T.
  Proof.
    intros H. apply sum_le. intros u _. destruct (S u) eqn:E; [now rewrite H | now destruct (T u)].
  Qed.

  Lemma active_bounds S : 0 <= active_in S <= Z.of_nat (length active).
  Proof.
    unfold active_in. induction active as [|u l]; cbn [sum length]; [lia|].
    destruct (S u); cbn [one_if]; lia.
  Qed.

  Lemma in_with_bit i b v :
    In v (with_bit i b) <-> exists r, terminal r = v /\ (r < count)%nat /\ Nat.testbit r i = b.
  Proof.
    unfold with_bit. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite in_seq.
    setoid_rewrite eqb_true_iff. clear. firstorder lia.
  Qed.

  Lemma separates_by_bit i S : separates n (with_bit i false) (with_bit i true) S <->
    (forall r, (r < count)%nat -> S (terminal r) = negb (Nat.testbit r i)) /\
    forall v, S v = true -> (v < n)%nat.
  Proof.
    unfold separates. setoid_rewrite in_with_bit. split.
    - intros H. split; [|now intros v []%H]. intros r Hr. destruct (Nat.testbit r i) eqn:E.
      + apply not_true_is_false. intros [_ []]%H. eauto.
      + apply H. eauto.
    - intros [H small] v. split; [intros (r & <- & Hr & E); now rewrite H, E|].
      intros inside. split; [auto|]. intros (r & <- & Hr & E). now rewrite H, E in inside.
  Qed.

  Lemma region_of v r : (r < count)%nat ->
    (forall i, (i < rounds)%nat -> round_cut i v = negb (Nat.testbit r i)) -> region v = r.
  Proof.
    intros Hr H. apply spell_bits; [|intros i; rewrite Nat.add_0_r; auto].
    pose proof (Nat.log2_log2_up_spec count). unfold rounds. lia.
  Qed.

  Lemma combined_weight S : S n = false ->
    weight combined S = boundary g region S + Z.of_N penalty * active_in S.
  Proof.
    intros outside. rewrite <- (split_weight g region n S outside).
    unfold combined, active_in. rewrite plus_edges_weight, sum_map, <- sum_scale. f_equal.
    apply sum_ext. intros u _. unfold crosses. now rewrite outside, xorb_false_r.
  Qed.

  Section Accuracy.
    Hypothesis sign : nonnegative g.
    Hypothesis near : each_cut_is_near.

    Lemma region_of_terminal r : (r < count)%nat -> region (terminal r) = r.
    Proof.
      intros Hr. apply region_of; [assumption|].
      intros i [[H _]%separates_by_bit _]%(proj1 near). auto.
    Qed.

    (** The first two claims: disjoint sides shrink into their regions, and each round adds its
        cut's error to their weight, once. *)
    Lemma shrink_into_regions own kept :
      (forall v, kept v = true -> (v < n)%nat) ->
      (forall r, (r < count)%nat -> kept (terminal r) = true -> own (terminal r) = r) ->
      forall m, (m <= rounds)%nat -> exists rest,
        subset rest kept /\
        (forall r, (r < count)%nat -> rest (terminal r) = kept (terminal r)) /\
        (forall v i, rest v = true -> (i < m)%nat ->
           round_cut i v = negb (Nat.testbit (own v) i)) /\
        boundary g own rest <= boundary g own kept + sum error (seq 0 m).
    Proof.
      intros small owned. induction m as [|m IH]; intros Hm.
      { exists kept. repeat split; try easy. simpl. lia. }
      destruct IH as (rest & sub & stay & agree & light); [lia|].
      destruct (proj1 near m Hm) as [[by_bit inside]%separates_by_bit least].
      pose proof (uncrossing g own rest (round_cut m) (fun r => negb (Nat.testbit r m)) sign) as U.
      set (fewer := meet _ _) in U. set (rival := fun v => if rest v then _ else _) in U.
      exists fewer. unfold meet in fewer. repeat split.
      - intros v [? _]%andb_prop. auto.
      - intros r Hr. unfold fewer. rewrite stay by assumption.
        destruct (kept (terminal r)) eqn:E; [|easy]. rewrite owned, by_bit by assumption.
        apply eqb_reflx.
      - intros v i [? ?%eqb_prop]%andb_prop Hi. destruct (Nat.eq_dec i m) as [-> |]; auto.
        apply agree; [assumption | lia].
      - rewrite seq_S, sum_app. simpl.
        enough (weight g (round_cut m) <= weight g rival + error m) by lia.
        apply least, separates_by_bit. unfold rival. split.
        + intros r Hr. destruct (rest (terminal r)) eqn:E; [rewrite owned|]; auto.
        + intros v. destruct (rest v) eqn:E; auto.
    Qed.

    Lemma separates_regions S : separates n terminals in_no_region S <->
      (forall r, (r < count)%nat -> S (terminal r) = true) /\
      forall v, S v = true -> (v < n /\ region v < count)%nat.
    Proof.
      unfold separates, in_no_region. setoid_rewrite filter_In. setoid_rewrite in_seq.
      setoid_rewrite Nat.leb_le. split.
      - intros H. split; [intros r Hr; now apply H, nth_In | intros v []%H; lia].
      - intros [H small] v. split; [|intros []%small; lia].
        intros (r & Hr & <-)%(In_nth _ _ O). now apply H.
    Qed.

    Lemma last_cut_beats S : separates n terminals in_no_region S ->
      boundary g region last_cut + Z.of_N penalty * active_in last_cut
      <= boundary g region S + Z.of_N penalty * active_in S + error rounds.
    Proof.
      assert (outside : forall T, separates n terminals in_no_region T -> T n = false).
      { intros T H. apply not_true_is_false. intros []%H. lia. }
      intros H. destruct near as [_ [own least]]. rewrite <- !combined_weight; auto.
    Qed.

    (** The third claim. The sides are disjoint, since each lies in its own region. *)
    Lemma found_isolates r : isolates r (found r).
    Proof.
      destruct near as [_ [[holds small]%separates_regions _]]. unfold found, part. split.
      - intros j Hj. now rewrite holds, region_of_terminal.
      - now intros v [[]%small _]%andb_prop.
    Qed.

    (** The sides found are isolating cuts, and weigh in total little more than any others. *)
    Theorem isolating_cuts_lemma rival : (forall r, (r < count)%nat -> isolates r (rival r)) ->
      (forall r, isolates r (found r)) /\
      sum (fun r => weight g (found r)) (seq 0 count)
      <= sum (fun r => weight g (rival r)) (seq 0 count)
         + slack + Z.of_N penalty * Z.of_nat (length active).
    Proof.
      intros isolating. split; [exact found_isolates|].
      destruct (disjoint_sides_exist g rival (seq 0 count) sign (seq_NoDup _ _))
        as (own & kept & alone & light).
      assert (held : forall v, kept v = true -> (own v < count /\ v < n)%nat).
      { intros v Hv. assert (H : In (own v) (filter (fun j => rival j v) (seq 0 count))).
        { rewrite (proj1 (alone v (own v))); [now left | now apply part_spec]. }
        apply filter_In in H as [[_ Hr]%in_seq H]. split; [easy | now apply (isolating _ Hr)]. }
      assert (home : forall r, (r < count)%nat -> kept (terminal r) = true /\ own (terminal r) = r).
      { intros r Hr. apply part_spec, alone. rewrite (filter_ext_in _ (Nat.eqb r)).
        - now apply filter_one.
        - intros j [_ Hj]%in_seq. now apply isolating. }
      destruct (shrink_into_regions own kept) with (m := rounds) as (rest & sub & stay & agree & L);
        [now intros v []%held | now intros r []%home | easy |].
      assert (E : forall v, rest v = true -> region v = own v).
      { intros v Hv. apply region_of; [now apply held, sub | auto]. }
      assert (B : separates n terminals in_no_region rest).
      { apply separates_regions. split; [intros r Hr; rewrite stay; now try apply home|].
        intros v Hv. rewrite E by assumption. now apply and_comm, held, sub. }
      apply last_cut_beats in B. rewrite (boundary_relabel _ _ _ _ E) in B.
      unfold found, slack. rewrite seq_S, sum_app, boundary_is_the_total; [| apply seq_NoDup |].
      - pose proof (active_bounds last_cut). pose proof (active_bounds rest). simpl. nia.
      - destruct near as [_ [[_ small]%separates_regions _]]. intros v []%small. apply in_seq. lia.
    Qed.

    (** With its penalty, each single side is nearly as light as any that isolates its terminal. *)
    Lemma one_side r S : (r < count)%nat -> isolates r S ->
      weight g (found r) + Z.of_N penalty * active_in (found r)
      <= weight g S + Z.of_N penalty * active_in S + slack.
    Proof.
      intros Hr [only small].
      destruct (shrink_into_regions (fun _ => r) S small) with (m := rounds)
        as (rest & sub & stay & agree & L); [|easy|].
      { intros j Hj. rewrite only by assumption. now intros ->%Nat.eqb_eq. }
      assert (one : forall T, boundary g (fun _ => r) T = weight g T).
      { intros T. unfold boundary, crossings. now rewrite Nat.eqb_refl. }
      rewrite !one in L.
      assert (E : forall v, rest v = true -> region v = r) by (intros; apply region_of; auto).
      set (mixed v := if (region v =? r)%nat then rest v else last_cut v).
      assert (B : separates n terminals in_no_region mixed).
      { destruct near as [_ [[holds inside]%separates_regions _]].
        apply separates_regions. unfold mixed. split.
        - intros j Hj. rewrite region_of_terminal, stay, only, holds by assumption.
          now destruct (j =? r)%nat.
        - intros v. destruct (Nat.eqb_spec (region v) r) as [-> |]; auto. }
      apply last_cut_beats in B.
      assert (F : forall v, rest v = rest v && (region v =? r)%nat).
      { intros v. destruct (rest v) eqn:H; [|easy]. now rewrite (E v H), Nat.eqb_refl. }
      assert (boundary g region mixed + weight g (found r)
              = boundary g region last_cut + weight g rest).
      { unfold boundary, read, weight. rewrite <- !sum_add. apply sum_ext. intros [[u v] w] _.
        rewrite <- !Z.mul_add_distr_l. f_equal. unfold crossings, crosses, found, part, mixed.
        rewrite (F u), (F v).
        destruct (Nat.eqb_spec (region u) r), (Nat.eqb_spec (region v) r),
          (Nat.eqb_spec (region u) (region v)); try congruence;
          now destruct (rest u), (rest v), (last_cut u), (last_cut v). }
      assert (active_in mixed + active_in (found r) = active_in last_cut + active_in rest).
      { unfold active_in. rewrite <- !sum_add. apply sum_ext. intros v _. unfold found, part, mixed.
        rewrite (F v). now destruct (_ =? _)%nat, (rest v), (last_cut v). }
      apply active_le in sub. unfold slack. rewrite seq_S, sum_app. simpl. nia.
    Qed.

    (** If a minimum isolating cut holds at most half of U, the side found holds at most 0.9. *)
    Theorem the_size_guarantee r S : (r < count)%nat -> isolates r S ->
      (forall T, isolates r T -> weight g S <= weight g T) ->
      2 * active_in S <= Z.of_nat (length active) ->
      (0 < penalty)%N -> 10 * slack <= 4 * Z.of_N penalty * Z.of_nat (length active) ->
      10 * active_in (found r) <= 9 * Z.of_nat (length active).
    Proof.
      intros Hr H%(one_side _ _ Hr) least. specialize (least _ (found_isolates r)). nia.
    Qed.
  End Accuracy.
End Algorithm1.

(** * The kernel's noisy cut is such a cut *)

(** [noise i v] is the term of vertex v in call number i. *)
Definition noisy_cut n (noise : nat -> nat -> Z) i g sources sinks : side :=
  smallest_side g sources (map (fun v => (v, noise i v)) (others n (sources ++ sinks))).

Definition magnitude n (noise : nat -> nat -> Z) i : Z :=
  sum (fun v => Z.abs (noise i v)) (seq 0 n).

Lemma a_cut_errs_by_at_most_its_noise n noise i g sources sinks : nonnegative g ->
  (forall v, In v sources -> (v < n)%nat /\ ~ In v sinks) ->
  near_cut n g sources sinks (magnitude n noise i) (noisy_cut n noise i g sources sinks).
Proof.
  intros sign apart. unfold noisy_cut. set (terms := map _ _).
  destruct (smallest_side_is_smallest g sources terms sign) as [[allowed least] _].
  set (S := smallest_side _ _ _) in *.
  assert (E : forall T, feasible sources (map fst terms) T <-> separates n sources sinks T).
  { intros T. unfold terms. rewrite map_map, map_id.
    split; intros H v; specialize (H v); specialize (apart v); rewrite in_others, in_app_iff in *;
      destruct (in_dec Nat.eq_dec v sources); tauto. }
  split; [now apply E|]. intros T L%E%least. unfold cost, terms in L. rewrite !sum_map in L.
  enough (sum (fun v => noise i v * one_if (T v)) (others n (sources ++ sinks))
          <= sum (fun v => noise i v * one_if (S v)) (others n (sources ++ sinks))
             + magnitude n noise i) by lia.
  clear. unfold others, magnitude. induction (seq 0 n) as [|v l IH]; simpl; [easy|].
  destruct (negb _); simpl; [destruct (S v), (T v); simpl|]; lia.
Qed.

(** So the lemma holds on every run, with the noise that was drawn as the error. *)
Theorem noisy_cuts_are_near n g terminals active penalty noise :
  nonnegative g -> NoDup terminals -> (forall v, In v terminals -> (v < n)%nat) ->
  each_cut_is_near n g terminals active penalty (noisy_cut n noise) (magnitude n noise).
Proof.
  intros sign distinct small.
  assert (H : forall i, near_cut n g (with_bit terminals i false) (with_bit terminals i true)
                          (magnitude n noise i) (round_cut g terminals (noisy_cut n noise) i)).
  { intros i. apply a_cut_errs_by_at_most_its_noise; [assumption|].
    intros v (r & <- & Hr & zero)%in_with_bit. split; [now apply small, nth_In|].
    intros (j & E & Hj & one)%in_with_bit.
    apply (proj1 (NoDup_nth _ O) distinct j r Hj Hr) in E. congruence. }
  split; [auto|]. apply a_cut_errs_by_at_most_its_noise; [now do 2 apply reshape_nonnegative|].
  intros v Hv. split; [auto|]. apply (In_nth _ _ O) in Hv as (r & Hr & <-).
  intros [_ L%Nat.leb_le]%filter_In. rewrite (region_of _ _ _ _ r Hr) in L; [lia|].
  intros i _. destruct (H i) as [[by_bit _]%separates_by_bit _]. now apply by_bit.
Qed.
