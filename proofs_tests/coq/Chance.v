(** Probability laws on countably many outcomes, and the chances of their events. *)

From Coq Require Import Classical FinFun Reals Lra.
From Dpgh Require Import Sums.
Local Open Scope R_scope.

(** * Finite sums of reals *)

Fixpoint total {A} (f : A -> R) (l : list A) : R :=
  match l with [] => 0 | a :: rest => f a + total f rest end.

Lemma total_le {A} (f h : A -> R) k l :
  (forall a, In a l -> f a <= k * h a) -> total f l <= k * total h l.
Proof.
  induction l as [|a l IH]; simpl; intros H; [lra|].
  rewrite Rmult_plus_distr_l. apply Rplus_le_compat; auto.
Qed.

Lemma total_app {A} (f : A -> R) l m : total f (l ++ m) = total f l + total f m.
Proof. induction l; simpl; lra. Qed.

Lemma total_map {A B} (f : B -> R) (f' : A -> R) (h : A -> B) k l :
  (forall a, f (h a) = k * f' a) -> total f (map h l) = k * total f' l.
Proof. intros E. induction l; simpl; rewrite ?E; lra. Qed.

Lemma total_subset {A} (f : A -> R) l : (forall a, 0 <= f a) -> NoDup l ->
  forall m, (forall a, In a l -> f a = 0 \/ In a m) -> total f l <= total f m.
Proof.
  intros sign. induction 1 as [|a l fresh _ IH]; intros m H.
  - clear H. induction m as [|a m]; simpl in *; [|specialize (sign a)]; lra.
  - destruct (H a (in_eq _ _)) as [E | (before & after & ->)%in_split].
    + simpl. rewrite E, Rplus_0_l. auto with datatypes.
    + assert (L : total f l <= total f (before ++ after)).
      { apply IH. intros b Hb. specialize (H b (or_intror Hb)).
        rewrite in_app_iff in *. simpl in H. intuition congruence. }
      rewrite total_app in *. simpl. lra.
Qed.

Lemma distinct_cover {A} (l : list A) : exists m, NoDup m /\ incl l m.
Proof.
  induction l as [|a l (m & distinct & IH)]; [exists []; now repeat constructor|].
  destruct (classic (In a m)); [exists m | exists (a :: m)]; auto using NoDup with datatypes.
Qed.

(** * Laws *)

(** The chances are not negative and sum to 1: no finite sum is above 1, and some come close. *)
Record is_law {A} (f : A -> R) : Prop := {
  never_negative : forall a, 0 <= f a;
  at_most_one : forall l, NoDup l -> total f l <= 1;
  near_one : forall e, 0 < e -> exists l, NoDup l /\ 1 - e < total f l
}.

Lemma finite_law {A} (f : A -> R) l : (forall a, 0 <= f a) -> NoDup l -> total f l = 1 ->
  (forall a, f a = 0 \/ In a l) -> is_law f.
Proof.
  intros sign distinct one outside. split; [assumption | |].
  - intros m Hm. rewrite <- one. now apply total_subset.
  - intros e He. exists l. split; [assumption | lra].
Qed.

Lemma certain_law {A} (f : A -> R) only : f only = 1 -> (forall a, f a = 0 \/ only = a) -> is_law f.
Proof.
  intros one H. apply finite_law with [only]; [| now repeat constructor | simpl; lra |];
    intros a; destruct (H a) as [| <-]; simpl; auto; lra.
Qed.

Lemma renamed_law {A B} (name : A -> B) (f : A -> R) (f' : B -> R) : is_law f -> Injective name ->
  (forall a, f' (name a) = f a) -> (forall b, f' b = 0 \/ exists a, b = name a) -> is_law f'.
Proof.
  intros [sign upper lower] injective E onto.
  assert (T : forall l, total f' (map name l) = 1 * total f l).
  { intros l. apply total_map. intros a. rewrite E. lra. }
  assert (sign' : forall b, 0 <= f' b).
  { intros b. destruct (onto b) as [| [a ->]]; [lra | now rewrite E]. }
  split; [assumption | |].
  - intros l distinct.
    assert (exists m, forall b, In b l -> f' b = 0 \/ In b (map name m)) as [m H].
    { clear distinct. induction l as [|b l [m IH]]; [now exists []|].
      destruct (onto b) as [| [a ->]]; [exists m | exists (a :: m)];
        intros c [<- | Hc%IH]; simpl; tauto. }
    destruct (distinct_cover m) as (once & L%upper & all%(incl_map name)).
    apply Rle_trans with (total f' (map name once)); [|rewrite T; lra].
    apply total_subset; auto. intros b [|]%H; auto.
  - intros e (l & distinct & L)%lower. exists (map name l). rewrite T.
    split; [now apply Injective_map_NoDup | lra].
Qed.

(** Draw a first item, and then the rest of a list by a law that may depend on it. *)
Lemma law_of_lists {A} (f : A -> R) (next : A -> list A -> R) (h : list A -> R) :
  is_law f -> (forall a, is_law (next a)) ->
  h [] = 0 -> (forall a rest, h (a :: rest) = f a * next a rest) -> is_law h.
Proof.
  intros [sign upper lower] laws none E.
  assert (sign' : forall l, 0 <= h l).
  { intros [|a l]; [lra|]. rewrite E. apply Rmult_le_pos; [auto | apply laws]. }
  pose proof (fun a rests => total_map h (next a) (cons a) (f a) rests (E a)) as T.
  split; [assumption | |].
  - intros l distinct. destruct (distinct_cover (concat l)) as (firsts & L%upper & F).
    destruct (distinct_cover (map (@tl A) l)) as (rests & Hrests & G).
    apply Rle_trans with (total h (flat_map (fun a => map (cons a) rests) firsts)).
    + apply total_subset; auto. intros [|a rest] H; [auto | right].
      apply in_flat_map. exists a. split.
      * apply F, in_concat. eauto with datatypes.
      * apply in_map, G, (in_map (@tl A) _ _ H).
    + apply Rle_trans with (total f firsts); [clear L F | assumption].
      induction firsts as [|a firsts IH]; simpl; [lra|]. rewrite total_app, T.
      pose proof (at_most_one _ (laws a) _ Hrests). specialize (sign a). nra.
  - intros e He. destruct (lower (e / 2)) as (firsts & distinct & L); [lra|].
    pose proof (upper _ distinct) as U.
    enough (exists l, NoDup l /\ (forall a rest, In (a :: rest) l -> In a firsts) /\
                      (1 - e / 2) * total f firsts <= total h l) as (l & ? & _ & ?).
    { exists l. split; [assumption | nra]. }
    clear L U. induction distinct as [|a firsts fresh _ (l & Hl & begins & IH)].
    { exists []. simpl. split; [constructor | split; [easy | lra]]. }
    destruct (near_one _ (laws a) (e / 2)) as (rests & Hrests & L); [lra|].
    exists (map (cons a) rests ++ l). repeat split.
    + apply distinct_app; [apply Injective_map_NoDup; [now intros ? ? [=] | easy] | easy |].
      now intros x (rest & <- & _)%in_map_iff H%begins.
    + intros b rest [(x & [= <- _] & _)%in_map_iff | H%begins]%in_app_or; simpl; auto.
    + rewrite total_app, T. simpl. specialize (sign a). nra.
Qed.

(** * Events *)

Section Events.
  Context {A : Type} (f : A -> R) (event : A -> Prop).

  Definition partial_sum (r : R) :=
    exists l, NoDup l /\ Forall event l /\ r = Rmin 1 (total f l).

  Lemma supremum : {r | is_lub partial_sum r}.
  Proof.
    apply completeness.
    - exists 1. intros r (l & _ & _ & ->). apply Rmin_l.
    - exists (Rmin 1 0), []. repeat constructor.
  Qed.

  (** The supremum of the event's finite sums. Capping them at 1 changes nothing for a law. *)
  Definition chance : R := proj1_sig supremum.

  Lemma chance_above l : NoDup l -> Forall event l -> Rmin 1 (total f l) <= chance.
  Proof. intros. apply (proj2_sig supremum). now exists l. Qed.

  Lemma chance_below r : (forall l, NoDup l -> Forall event l -> Rmin 1 (total f l) <= r) ->
    chance <= r.
  Proof. intros H. apply (proj2_sig supremum). intros x (l & ? & ? & ->). auto. Qed.

  Lemma chance_nonnegative : 0 <= chance.
  Proof. rewrite <- (Rmin_right 1 0) by lra. apply (chance_above []); constructor. Qed.

  Lemma chance_of_a_law l : is_law f -> NoDup l -> Forall event l -> total f l <= chance.
  Proof.
    intros H Hl. rewrite <- (Rmin_right 1 (total f l)) by now apply H. now apply chance_above.
  Qed.
End Events.

Lemma something_happens {A} (f : A -> R) : is_law f -> chance f (fun _ => True) = 1.
Proof.
  intros H. apply Rle_antisym; [apply chance_below; intros; apply Rmin_l|].
  apply le_epsilon. intros e (l & distinct & L)%(near_one _ H).
  enough (total f l <= chance f (fun _ => True)) by lra. apply chance_of_a_law; auto.
  now apply Forall_forall.
Qed.

(** If one event maps one-to-one into another, their chances compare as the outcomes' do. *)
Lemma chance_ratio {A} (f f' : A -> R) (event event' : A -> Prop) (move : A -> A) k :
  1 <= k -> Injective move -> (forall a, event a -> event' (move a) /\ f a <= k * f' (move a)) ->
  chance f event <= k * chance f' event'.
Proof.
  intros large injective H. apply chance_below. intros l distinct inside.
  rewrite Forall_forall in inside.
  assert (L : Rmin 1 (total f' (map move l)) <= chance f' event').
  { apply chance_above; [now apply Injective_map_NoDup|].
    apply Forall_map, Forall_forall. now intros a []%inside%H. }
  assert (M : total f l <= k * total f' (map move l)).
  { rewrite (total_map f' (fun a => f' (move a)) move 1), Rmult_1_l by (intros; lra).
    apply total_le. now intros a []%inside%H. }
  unfold Rmin in *. destruct (Rle_dec 1 (total f l)), (Rle_dec 1 (total f' _)); nra.
Qed.

(** If each outcome that can happen gives just one answer, the chances of the answers are a law. *)
Lemma law_of_answers {A B} (f : A -> R) (gives : B -> A -> Prop) : is_law f ->
  (forall a b c, gives b a -> gives c a -> b = c) -> (forall a, exists b, gives b a) ->
  is_law (fun b => chance f (gives b)).
Proof.
  intros law unique some. set (f' b := chance f (gives b)). split.
  - intros b. apply chance_nonnegative.
  - intros answers distinct.
    enough (H : forall l, NoDup l -> (forall a b, In a l -> gives b a -> ~ In b answers) ->
                total f l + total f' answers <= 1).
    { rewrite <- (Rplus_0_l (total _ _)). apply (H []); [constructor | easy]. }
    induction distinct as [|b answers fresh _ IH]; intros l Hl apart; simpl.
    { rewrite Rplus_0_r. now apply law. }
    enough (f' b <= 1 - total f l - total f' answers) by lra.
    apply chance_below. intros m Hm inside. rewrite Forall_forall in inside.
    enough (L : total f (m ++ l) + total f' answers <= 1).
    { rewrite total_app in L. pose proof (Rmin_r 1 (total f m)). lra. }
    apply IH.
    + apply distinct_app; auto. intros a Ha%inside H. apply (apart a b); simpl; auto.
    + intros a c [Ha%inside | Ha]%in_app_or Hc; [now rewrite (unique a c b)|].
      intros H. apply (apart a c); simpl; auto.
  - intros e (l & distinct & L)%(near_one _ law).
    assert (exists bs, forall a, In a l -> exists b, In b bs /\ gives b a) as [bs covered].
    { clear - some. induction l as [|a l [bs IH]]; [now exists []|]. destruct (some a) as [b Hb].
      exists (b :: bs). intros x [<- | (c & ? & ?)%IH]; eauto with datatypes. }
    destruct (distinct_cover bs) as (answers & once & all). exists answers. split; [assumption|].
    apply Rlt_le_trans with (1 := L).
    assert (H : forall a, In a l -> exists b, In b answers /\ gives b a) by firstorder.
    clear - law distinct H. revert l distinct H.
    induction answers as [|b answers IH]; intros l distinct H; simpl.
    { destruct l as [|a l]; [simpl; lra | now destruct (H a (in_eq _ _))]. }
    assert (exists yes no, total f l = total f yes + total f no /\ NoDup yes /\ NoDup no /\
              (forall a, In a yes -> In a l /\ gives b a) /\
              (forall a, In a no -> In a l /\ ~ gives b a)) as (yes & no & -> & ? & ? & Y & N).
    { clear H IH. induction distinct as [|a l fresh _ (yes & no & E & ? & ? & Y & N)].
      - exists [], []. simpl. repeat split; try constructor; try easy. lra.
      - destruct (classic (gives b a)); [exists (a :: yes), no | exists yes, (a :: no)];
          simpl; (split; [lra|]); rewrite NoDup_cons_iff; firstorder congruence. }
    apply Rplus_le_compat.
    + apply chance_of_a_law; auto. apply Forall_forall. now intros a []%Y.
    + apply IH; [assumption|]. intros a [(c & [<- | Hc] & ?)%H ?]%N; [easy | eauto].
Qed.
