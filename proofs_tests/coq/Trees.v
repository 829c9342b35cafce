(** Trees of cuts: if each edge's side is nearly minimum for its two ends, then the lightest edge
    of each path is nearly minimum for the ends of that path. *)

From Dpgh Require Export Cuts.

Inductive joined (edges : list pair) : nat -> nat -> Prop :=
| here v : joined edges v v
| onward u v w : In (u, v) edges \/ In (v, u) edges -> joined edges v w -> joined edges u w.

Lemma joined_through edges u v w : joined edges u v -> joined edges v w -> joined edges u w.
Proof. induction 1; eauto using onward. Qed.

Lemma joined_back edges u v : joined edges u v -> joined edges v u.
Proof.
  induction 1 as [|u v w edge _ IH]; [constructor|].
  apply (joined_through _ _ _ _ IH), (onward _ _ u); [tauto | constructor].
Qed.

Lemma joined_in_more edges more u v : joined edges u v -> incl edges more -> joined more u v.
Proof. induction 1 as [|u v w [|]]; eauto using joined. Qed.

Definition parts (S : side) (p : pair) : bool := xorb (S (fst p)) (S (snd p)).

Lemma parts_spec S u v : parts S (u, v) = true <-> S u <> S v.
Proof. unfold parts. simpl. now destruct (S u), (S v). Qed.

(** An edge of a tree, with one of the two sides that removing it leaves. *)
Record branch := { ends : pair; beyond : side }.

(** A connected graph is a tree if each edge alone crosses some side. That fixes the sides. *)
Record is_tree (nodes : list nat) (tree : list branch) : Prop := {
  spans : forall p q, In p nodes -> In q nodes -> joined (map ends tree) p q;
  on_nodes : forall e, In e tree -> In (fst (ends e)) nodes /\ In (snd (ends e)) nodes;
  listed_once : NoDup (map ends tree);
  crossed : forall e, In e tree -> parts (beyond e) (ends e) = true;
  only_once : forall e e', In e tree -> In e' tree ->
    parts (beyond e) (ends e') = true -> ends e = ends e'
}.

(** The edges between two nodes are those whose sides part them. *)
Definition path (tree : list branch) (p q : nat) : list branch :=
  filter (fun e => parts (beyond e) (p, q)) tree.

Lemma a_cut_crosses_the_path nodes tree p q : is_tree nodes tree -> In p nodes -> In q nodes ->
  forall S, S p <> S q -> exists e, In e (path tree p q) /\ parts S (ends e) = true.
Proof.
  intros [spans _ _ crossed once] Hp Hq. specialize (spans p q Hp Hq). clear Hp Hq.
  induction spans as [|p v q edge _ IH]; [easy|]. intros S apart.
  assert (exists first, In first tree /\ forall T, parts T (ends first) = xorb (T p) (T v))
    as (first & Hfirst & hop).
  { destruct edge as [H | H]; apply in_map_iff in H as (e & E & H); exists e; rewrite E;
      split; auto. intros T. apply xorb_comm. }
  pose proof (crossed _ Hfirst) as own. rewrite hop in own.
  destruct (parts S (ends first) && parts (beyond first) (p, q)) eqn:E.
  { apply andb_prop in E as []. exists first. split; [now apply filter_In | assumption]. }
  (* Otherwise, turn S over beyond the first edge if it crosses that, and go on from v. *)
  set (T := fun x => xorb (S x) (parts S (ends first) && beyond first x)).
  assert (T p = T v /\ T v <> T q) as [level further].
  { unfold T. rewrite hop in *. unfold parts in E. simpl in E.
    now destruct (S p), (S v), (S q), (beyond first p), (beyond first v), (beyond first q). }
  destruct (IH T further) as (e & [He between]%filter_In & cut).
  assert (other : ends e <> ends first).
  { intros Same. now rewrite Same, hop, level, xorb_nilpotent in cut. }
  assert (A : parts (beyond e) (ends first) = false) by (apply not_true_is_false; auto).
  assert (B : parts (beyond first) (ends e) = false).
  { apply not_true_is_false. intros H%once; auto. }
  rewrite hop in A. apply xorb_eq in A, B. exists e. split.
  - apply filter_In. unfold parts. simpl. now rewrite A.
  - subst T. set (turned := parts S (ends first)) in cut. unfold parts in cut |- *.
    rewrite B in cut. revert cut.
    now destruct (S (fst (ends e))), (S (snd (ends e))), (turned && beyond first (snd (ends e))).
Qed.

(** No cut between an edge's ends is lighter than the edge's side by more than [error]. *)
Definition nearly_minimum g (error : Z) (tree : list branch) := forall e, In e tree ->
  connected g (weight g (beyond e) - error) (fst (ends e)) (snd (ends e)).

Lemma connected_along_the_path g error nodes tree k p q :
  is_tree nodes tree -> nearly_minimum g error tree -> In p nodes -> In q nodes ->
  (forall e, In e (path tree p q) -> k <= weight g (beyond e)) -> connected g (k - error) p q.
Proof.
  intros T near Hp Hq heavy S (e & He & cut)%(a_cut_crosses_the_path _ _ _ _ T Hp Hq).
  specialize (heavy e He). apply filter_In in He as [He _]. specialize (near e He S).
  destruct (ends e) as [a b]. apply parts_spec, near in cut. lia.
Qed.

(** The paper's main theorem, from its Steiner tree on. The edge that looks lightest has a side
    within error + 2·noise of the minimum cut, and a value within error + noise. *)
Theorem the_lightest_edge_is_nearly_minimum g error noise nodes tree value p q e :
  is_tree nodes tree -> nearly_minimum g error tree ->
  (forall e, In e tree -> Z.abs (value e - weight g (beyond e)) <= noise) ->
  In p nodes -> In q nodes -> In e (path tree p q) ->
  (forall other, In other (path tree p q) -> value e <= value other) ->
  beyond e p <> beyond e q /\ connected g (weight g (beyond e) - 2 * noise - error) p q /\
  connected g (value e - noise - error) p q /\ forall k, connected g k p q -> k - noise <= value e.
Proof.
  intros T near close Hp Hq [He apart%parts_spec]%filter_In lightest.
  assert (H : connected g (value e - noise - error) p q).
  { apply (connected_along_the_path _ _ _ _ _ _ _ T near Hp Hq). intros other H.
    specialize (lightest _ H). apply filter_In in H as [H%close _]. lia. }
  specialize (close e He). repeat split; auto.
  - apply (connected_less _ _ _ _ _ H). lia.
  - intros k L. specialize (L _ apart). lia.
Qed.
