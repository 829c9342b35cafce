(** What a Gomory-Hu tree is, and that it is enough to look at each of its edges alone. *)

From Dpgh Require Export Cuts.

(** * The definition *)

Definition value_of (e : edge) : Z := snd e.
Definition links (e : edge) (u v : nat) := fst e = (u, v) \/ fst e = (v, u).

(** [walk tree p steps q]: these edges of the tree lead from [p] to [q], in this order. *)
Inductive walk (tree : graph) : nat -> list edge -> nat -> Prop :=
| no_step p : walk tree p [] p
| one_more p e v steps q :
    In e tree -> links e p v -> walk tree v steps q -> walk tree p (e :: steps) q.

Definition is_path tree p steps q := walk tree p steps q /\ NoDup steps.

Definition is_lightest e steps :=
  In e steps /\ forall other, In other steps -> value_of e <= value_of other.

(** [v] is still joined to [p] once [e] is removed. *)
Definition joined_without tree e p v := exists steps, walk tree p steps v /\ ~ In e steps.

Definition on_vertices (n : nat) (g : graph) :=
  forall u v w, In (u, v, w) g -> (u < n /\ v < n)%nat /\ 0 <= w.

Record is_gomory_hu_tree (n : nat) (g tree : graph) : Prop := {
  both_on_the_vertices : on_vertices n g /\ on_vertices n tree;
  one_edge_fewer : (length tree + 1 = n)%nat;
  paths_exist : forall p q, (p < n)%nat -> (q < n)%nat -> exists steps, is_path tree p steps q;
  lightest_edges_are_minimum_cuts : forall p steps q e,
    is_path tree p steps q -> is_lightest e steps ->
    exists S, (forall v, S v = true <-> joined_without tree e p v) /\
              minimum_cut g p q S /\ weight g S = value_of e
}.

(** * Walks *)

Lemma walk_app tree p a v b q : walk tree p a v -> walk tree v b q -> walk tree p (a ++ b) q.
Proof. induction 1; simpl; eauto using walk. Qed.

Lemma walk_back tree p steps q : walk tree p steps q -> walk tree q (rev steps) p.
Proof.
  induction 1 as [|p e v steps q He link _ IH]; [constructor|].
  apply (walk_app _ _ _ _ _ _ IH), (one_more _ _ _ p); [easy | now apply or_comm | constructor].
Qed.

Lemma walk_split tree a e b : forall p q, walk tree p (a ++ e :: b) q ->
  exists x y, walk tree p a x /\ In e tree /\ links e x y /\ walk tree y b q.
Proof.
  induction a as [|first a IH]; intros p q H; inversion_clear H as [|? ? v ? ? ? ? rest].
  - exists p, v. eauto using walk.
  - destruct (IH _ _ rest) as (x & y & ? & ?). exists x, y. eauto using walk.
Qed.

Lemma same_edge_or_not (e other : edge) : {e = other} + {e <> other}.
Proof. repeat decide equality. Qed.

Lemma walk_to_path tree p steps q : walk tree p steps q -> exists short, is_path tree p short q.
Proof.
  induction 1 as [|p e v steps q He link _ (short & W & once)]; [repeat econstructor|].
  destruct (in_dec same_edge_or_not e short) as [(a & b & ->)%in_split | new].
  - apply walk_split in W as (x & y & _ & _ & again & W).
    assert (rest : NoDup (e :: b)) by (induction a; [easy | inversion once; auto]).
    assert (y = p \/ y = v) as [-> | ->] by (destruct link, again; (left + right); congruence).
    + exists b. now inversion rest.
    + exists (e :: b). split; eauto using walk.
  - exists (e :: short). split; econstructor; eauto.
Qed.

Lemma links_on_vertices n tree e u v :
  on_vertices n tree -> In e tree -> links e u v -> (u < n /\ v < n)%nat.
Proof. destruct e as [[a b] w]. intros H ?%H [[= <- <-] | [= <- <-]]; tauto. Qed.

Lemma walk_on_vertices n tree p steps q :
  on_vertices n tree -> walk tree p steps q -> (p < n <-> q < n)%nat.
Proof. intros H. induction 1 as [|p e v ? ? He L%(links_on_vertices _ _ _ _ _ H He)]; tauto. Qed.

(** * The side of an edge *)

(** Of the tree's edges, [e] alone crosses [S]. *)
Definition side_of_edge (tree : graph) (e : edge) (S : side) :=
  forall other u v, In other tree -> links other u v -> (S u <> S v <-> other = e).

Section Side.
  Variables (tree : graph) (e : edge) (S : side).
  Hypothesis alone : side_of_edge tree e S.

  Lemma walk_on_one_side p steps q : walk tree p steps q -> ~ In e steps -> S p = S q.
  Proof.
    induction 1 as [|p first v steps q He link _ IH]; simpl; intros avoids; [easy|].
    rewrite <- IH by tauto. pose proof (alone _ _ _ He link).
    destruct (bool_dec (S p) (S v)); tauto.
  Qed.

  Lemma path_across p steps q : is_path tree p steps q -> In e steps -> S p <> S q.
  Proof.
    intros [W once] (a & b & ->)%in_split. apply NoDup_remove_2 in once.
    rewrite in_app_iff in once. apply walk_split in W as (x & y & A & He & link & B).
    rewrite (walk_on_one_side _ _ _ A), <- (walk_on_one_side _ _ _ B) by tauto.
    now apply (alone e).
  Qed.

  Lemma side_is_what_stays_joined p steps v :
    is_path tree p steps v -> (S p = S v <-> joined_without tree e p v).
  Proof.
    intros P. split.
    - intros level. exists steps. split; [apply P | now intros ?%(path_across _ _ _ P)].
    - intros (other & W & avoids). now apply (walk_on_one_side _ _ _ W).
  Qed.
End Side.

(** * From edges to pairs *)

(** The edge's side weighs its value, and no cut between its ends weighs less. *)
Definition edge_is_right (g tree : graph) (e : edge) :=
  (exists S, side_of_edge tree e S /\ weight g S = value_of e) /\
  connected g (value_of e) (fst (fst e)) (snd (fst e)).

Lemma connected_along_a_walk g tree k p steps q :
  (forall e, In e tree -> edge_is_right g tree e) -> walk tree p steps q ->
  (forall e, In e steps -> k <= value_of e) -> connected g k p q.
Proof.
  intros edges. induction 1 as [|p e v steps q [_ He]%edges link _ IH]; simpl; intros heavy.
  - now intros S.
  - apply (connected_through _ _ _ v); auto. apply (connected_less _ (value_of e)); auto.
    destruct link as [E | E]; rewrite E in He; auto using connected_back.
Qed.

Lemma right_edges_make_a_gomory_hu_tree n g tree :
  on_vertices n g -> on_vertices n tree -> (length tree + 1 = n)%nat ->
  (forall p, (p < n)%nat -> exists steps, walk tree p steps O) ->
  (forall e, In e tree -> edge_is_right g tree e) -> is_gomory_hu_tree n g tree.
Proof.
  intros G T count rooted edges.
  assert (paths : forall p q, (p < n)%nat -> (q < n)%nat -> exists steps, is_path tree p steps q).
  { intros p q [a A]%rooted [b B%walk_back]%rooted. eauto using walk_to_path, walk_app. }
  split; auto. intros p steps q e P [He lightest]. pose proof P as [W _].
  assert (In e tree /\ (p < n)%nat) as [[(S & alone & weighs) _]%edges Hp].
  { destruct (in_split _ _ He) as (a & b & ->). apply walk_split in W as (x & y & A & H & L & _).
    rewrite (walk_on_vertices _ _ _ _ _ T A). now apply (links_on_vertices _ _ _ _ _ T H) in L. }
  set (near := fun v => (v <? n)%nat && eqb (S p) (S v)).
  assert (same_weight : weight g near = value_of e).
  { rewrite <- weighs. apply sum_ext. intros [[u v] w] [[Hu%Nat.ltb_lt Hv%Nat.ltb_lt] _]%G.
    unfold crosses, near. rewrite Hu, Hv. now destruct (S p), (S u), (S v). }
  exists near. split; [|split; [split|assumption]].
  - intros v. unfold near. rewrite andb_true_iff, Nat.ltb_lt, eqb_true_iff.
    destruct (lt_dec v n) as [Hv | Hv].
    + destruct (paths p v Hp Hv) as [? ?%(side_is_what_stays_joined _ _ _ alone)]. tauto.
    + split; [tauto|]. intros (? & ?%(walk_on_vertices _ _ _ _ _ T) & _). tauto.
  - pose proof (path_across _ _ _ alone _ _ _ P He). apply Nat.ltb_lt in Hp.
    unfold near. rewrite Hp. now destruct (S p), (S q), (q <? n)%nat.
  - rewrite same_weight. now apply (connected_along_a_walk _ _ _ _ _ _ edges W).
Qed.
