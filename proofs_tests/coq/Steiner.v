(** Algorithms 4 and 5, as in paper/steiner.py: approximate steps give an approximate tree. *)

From Dpgh Require Export Subproblems Trees.

(** * The algorithms *)

(** All the random choices of a recursion: its steps, and each G_v with its noisy edges. *)
Inductive run :=
| Done
| Recurse (s : step) (noisy : nat -> graph) (small : nat -> run) (large : run).

(** The paper's (T, f). *)
Record shape := { branches : list branch; owner : nat -> nat }.

Definition lift (name : nat -> nat) (e : branch) : branch :=
  {| ends := ends e; beyond := fun u => beyond e (name u) |}.

Definition link (s : step) (small : nat -> shape) (large : shape) (v : nat) : branch :=
  {| ends := (owner (small v) (source s), owner large v); beyond := side_at s v |}.

Definition combine_shapes (s : step) (small : nat -> shape) (large : shape) : shape := {|
  branches := map (lift (in_large s)) (branches large)
    ++ flat_map (fun v => map (lift (in_small s v)) (branches (small v)) ++ [link s small large v])
         (chosen s);
  owner := fun u => owner (if covered s u then small (label s u) else large) u
|}.

Fixpoint solve (terminals : list nat) (r : run) : shape :=
  match r with
  | Done => {| branches := []; owner := fun _ => hd O terminals |}
  | Recurse s _ small large =>
      combine_shapes s (fun v => solve (filter (side_at s v) terminals) (small v))
        (solve (remaining s terminals) large)
  end.

(** * What is asked of the run, and of the tree *)

(** The run ends within this depth, each step errs by at most [error], and the noisy edges of each
    G_v move no cut by more than [noise]. *)
Inductive near_run (error noise : Z) : nat -> graph -> list nat -> run -> Prop :=
| one_terminal depth g t : near_run error noise depth g [t] Done
| one_level depth g terminals s noisy small large :
    near_step g terminals error s ->
    (forall v, In v (chosen s) ->
       near_graph noise (reshape g (Contract (in_small s v))) (noisy v)) ->
    (forall v, In v (chosen s) ->
       near_run error noise depth (noisy v) (filter (side_at s v) terminals) (small v)) ->
    near_run error noise depth (reshape g (Contract (in_large s))) (remaining s terminals) large ->
    near_run error noise (S depth) g terminals (Recurse s noisy small large).

Record is_shape (terminals : list nat) (t : shape) : Prop := {
  a_tree : is_tree terminals (branches t);
  owners_are_terminals : forall u, In (owner t u) terminals;
  terminals_own_themselves : forall u, In u terminals -> owner t u = u;
  sides_follow_owners : forall e u, In e (branches t) -> beyond e (owner t u) = beyond e u
}.

(** A vertex's owner is nearly as well connected to a terminal as the vertex is. *)
Lemma owner_is_connected g terminals error t k u p :
  is_shape terminals t -> nearly_minimum g error (branches t) -> In p terminals ->
  connected g k u p -> connected g (k - error) (owner t u) p.
Proof.
  intros [tree owners _ follow] near Hp H.
  apply (connected_along_the_path _ _ _ _ _ _ _ tree near (owners u) Hp).
  intros e [He apart%parts_spec]%filter_In. apply H. now rewrite <- follow.
Qed.

(** * Algorithm 5 gives a tree *)

Section OneLevel.
  Variables (g : graph) (terminals : list nat) (error : Z) (s : step).
  Hypothesis sign : nonnegative g.
  Hypothesis near : near_step g terminals error s.
  Variables (small : nat -> shape) (large : shape).
  Hypothesis large_shape : is_shape (remaining s terminals) large.
  Hypothesis small_shapes :
    forall v, In v (chosen s) -> is_shape (filter (side_at s v) terminals) (small v).
  Let whole := combine_shapes s small large.

  Lemma in_whole e : In e (branches whole) <->
    (exists old, lift (in_large s) old = e /\ In old (branches large)) \/
    exists v, In v (chosen s) /\
      ((exists old, lift (in_small s v) old = e /\ In old (branches (small v))) \/
       link s small large v = e).
  Proof.
    assert (alone : forall x, In e [x] <-> x = e) by (simpl; tauto).
    simpl. rewrite in_app_iff, in_flat_map. setoid_rewrite in_app_iff. setoid_rewrite in_map_iff.
    now setoid_rewrite alone.
  Qed.

  (** Each edge comes from T_large, from a T_v, or links the two. Note where its ends lie. *)
  Ltac origin H :=
    let old := fresh "old" in let v := fresh "v" in let Hv := fresh "Hv" in
    apply in_whole in H as [(old & <- & H) | (v & Hv & [(old & <- & H) | <-])];
    [ destruct (on_nodes _ _ (a_tree _ _ large_shape) old H)
    | destruct (on_nodes _ _ (a_tree _ _ (small_shapes v Hv)) old H)
    | pose proof (owners_are_terminals _ _ (small_shapes v Hv) (source s));
      pose proof (owners_are_terminals _ _ large_shape v) ].

  (** Then work out those ends' names and sides. *)
  Ltac locate :=
    unfold parts, in_small in *; cbn [lift link ends beyond fst snd] in *; unfold in_small in *;
    repeat match goal with
    | H : In _ (remaining _ _) |- _ =>
        let A := fresh in let B := fresh in apply left_out in H as [A B]; rewrite ?A, ?B; clear A B
    | H : In _ (filter _ _) |- _ =>
        let A := fresh in let B := fresh in apply taken_in in H as [A B]; rewrite ?A, ?B; clear A B
    end; rewrite ?Nat.eqb_refl.

  Lemma whole_spans p : In p terminals -> joined (map ends (branches whole)) p (source s).
  Proof.
    assert (old : forall t name nodes a b, is_shape nodes t -> In a nodes -> In b nodes ->
              (forall e, In e (branches t) -> In (lift name e) (branches whole)) ->
              joined (map ends (branches whole)) a b).
    { intros t name nodes a b [[span _ _ _ _] _ _ _] Ha Hb kept.
      apply (joined_in_more _ _ _ _ (span a b Ha Hb)).
      intros ? (e & <- & He%kept)%in_map_iff. exact (in_map ends _ _ He). }
    assert (outer : forall a, In a (remaining s terminals) ->
              joined (map ends (branches whole)) a (source s)).
    { intros a Ha. apply (old _ (in_large s) _ _ _ large_shape Ha); [apply near|].
      intros e He. apply in_whole. eauto. }
    intros Hp. destruct (covered s p) eqn:E; [|apply outer, filter_In; now rewrite E].
    pose proof (labels_are_chosen _ _ _ _ near p E) as Hv. set (v := label s p) in Hv.
    apply joined_through with (owner (small v) (source s)).
    - apply (old _ (in_small s v) _ _ _ (small_shapes v Hv)); [| now apply small_shapes |].
      + apply filter_In. split; [assumption | now apply part_spec].
      + intros e He. apply in_whole. eauto 7.
    - apply onward with (owner large v); [left | apply outer, large_shape].
      apply (in_map ends _ (link s small large v)), in_whole. eauto.
  Qed.

  (** The name in G_large of an edge's first end tells which subproblem it comes from. *)
  Lemma whole_lists_each_edge_once : NoDup (map ends (branches whole)).
  Proof.
    set (own v := map ends (branches (small v)) ++ [ends (link s small large v)]).
    replace (map ends _) with (map ends (branches large) ++ flat_map own (chosen s)).
    2: { simpl. rewrite map_app, map_map, !flat_map_concat_map, concat_map, map_map.
         do 2 f_equal. apply map_ext. intros v. now rewrite map_app, map_map. }
    assert (inside : forall v p, In v (chosen s) -> In p (own v) ->
              In (fst p) (filter (side_at s v) terminals)).
    { intros v p H%small_shapes [(e & <- & He)%in_map_iff | [<- | []]]%in_app_or.
      - now apply (on_nodes _ _ (a_tree _ _ H)).
      - apply (owners_are_terminals _ _ H). }
    assert (apart : forall v u, In u (remaining s terminals) ->
              ~ In u (filter (side_at s v) terminals)).
    { intros v u [_ H]%left_out [_ E]%filter_In. now rewrite H in E. }
    apply distinct_app; [apply large_shape | |].
    - assert (all : incl (chosen s) (chosen s)) by apply incl_refl. revert all.
      generalize (chosen_once _ _ _ _ near). generalize (chosen s) at 1 2 4.
      induction 1 as [|v l fresh _ IH]; [constructor|]. intros [Hv rest]%incl_cons_inv.
      apply distinct_app; [| auto |].
      + apply distinct_app; [now apply small_shapes | now repeat constructor |].
        intros p (e & <- & He)%in_map_iff [E | []].
        apply (on_nodes _ _ (a_tree _ _ (small_shapes v Hv))) in He as [_ H].
        rewrite <- E in H. exact (apart _ _ (owners_are_terminals _ _ large_shape v) H).
      + intros p [E _]%(inside v p Hv)%taken_in (w & Hw & H)%in_flat_map.
        apply inside, taken_in in H as [F _]; [congruence | auto].
    - intros p (e & <- & He)%in_map_iff (v & Hv & H%(inside _ _ Hv))%in_flat_map.
      exact (apart _ _ (proj1 (on_nodes _ _ (a_tree _ _ large_shape) e He)) H).
  Qed.

  Lemma whole_is_a_tree : is_tree terminals (branches whole).
  Proof.
    split.
    - intros p q Hp%whole_spans Hq%whole_spans%joined_back. eapply joined_through; eassumption.
    - intros e He. origin He; split; eapply incl_filter; eassumption.
    - exact whole_lists_each_edge_once.
    - intros e He. origin He; locate; [now apply large_shape | now apply (small_shapes v) | easy].
    - intros e e' He He'. origin He; origin He'; locate; rewrite ?xorb_nilpotent; try easy.
      + now apply large_shape.
      + now rewrite (sides_follow_owners _ _ large_shape), xorb_nilpotent.
      + destruct (Nat.eqb_spec v0 v) as [-> |];
          [now apply (small_shapes v) | now rewrite xorb_nilpotent].
      + destruct (Nat.eqb_spec v0 v) as [-> |];
          now rewrite ?(sides_follow_owners _ _ (small_shapes v Hv)), xorb_nilpotent.
      + now destruct (Nat.eqb_spec v0 v) as [-> |].
  Qed.

  Lemma whole_is_a_shape : is_shape terminals whole.
  Proof.
    assert (home : forall u, covered s u = true ->
              is_shape (filter (side_at s (label s u)) terminals) (small (label s u)))
      by (intros; now apply small_shapes, near).
    split; [exact whole_is_a_tree | ..]; cbn [whole combine_shapes owner].
    - intros u. destruct (covered s u) eqn:E; eapply incl_filter;
        [now apply home | apply large_shape].
    - intros u Hu. destruct (covered s u) eqn:E; [apply home | apply large_shape]; auto;
        apply filter_In; (split; [assumption|]); [now apply part_spec | now rewrite E].
    - intros e u He. destruct (covered s u) eqn:E.
      + pose proof (owners_are_terminals _ _ (home u E) u).
        origin He; locate; unfold in_large, side_at, part; rewrite E; try easy. simpl.
        destruct (Nat.eqb_spec (label s u) v) as [-> |]; [now apply small_shapes | easy].
      + pose proof (owners_are_terminals _ _ large_shape u).
        origin He; locate; unfold in_large, side_at, part; rewrite E; try easy.
        now apply large_shape.
  Qed.

  (** * Each level adds twice its error *)

  Variables (noise below : Z) (noisy : nat -> graph).
  Hypothesis errors : 0 <= error /\ 0 <= noise /\ 0 <= below.
  Hypothesis noisy_graphs :
    forall v, In v (chosen s) -> near_graph noise (reshape g (Contract (in_small s v))) (noisy v).
  Hypothesis large_is_near :
    nearly_minimum (reshape g (Contract (in_large s))) below (branches large).
  Hypothesis small_are_near :
    forall v, In v (chosen s) -> nearly_minimum (noisy v) below (branches (small v)).

  Lemma cuts_in_a_noisy_graph v k p q : In v (chosen s) ->
    In p (filter (side_at s v) terminals) -> In q (filter (side_at s v) terminals) ->
    connected (noisy v) k p q -> connected g (k - noise - error) p q.
  Proof.
    intros Hv [_ Hp]%filter_In [_ Hq]%filter_In H.
    apply (cuts_in_a_small_graph _ _ _ _ sign near v); auto.
    apply noise_disconnects_little with (2 := H). intros S.
    pose proof (proj2 (noisy_graphs v Hv) S). lia.
  Qed.

  Lemma whole_is_near : nearly_minimum g (below + 2 * (error + noise)) (branches whole).
  Proof.
    intros e He. origin He; cbn [lift link ends beyond fst snd].
    - eapply connected_less; [eapply cuts_in_the_large_graph, large_is_near; eassumption|].
      rewrite contraction_keeps_cuts. lia.
    - eapply connected_less; [apply (cuts_in_a_noisy_graph v), small_are_near; eassumption|].
      pose proof (proj2 (noisy_graphs v Hv) (beyond old)) as L.
      rewrite contraction_keeps_cuts in L. lia.
    - (* The link's ends are well connected to v and to the source, and those to each other. *)
      pose proof (each_is_near _ _ _ _ near v Hv) as middle.
      pose proof (source_is_left _ _ _ _ near) as Hs.
      pose proof (chosen_are_inside _ _ _ _ near v Hv) as Ht.
      destruct (left_out _ _ _ Hs) as [Ls Ss], (taken_in _ _ _ _ Ht) as [Lt St].
      apply connected_through with v; [|apply connected_through with (source s)].
      + eapply connected_less; [apply (cuts_in_a_noisy_graph v); try assumption|].
        * eapply owner_is_connected; [now apply small_shapes | now apply small_are_near | easy |].
          eapply noise_disconnects_little; [now apply noisy_graphs | apply connected_back].
          apply (contraction_only_connects _ (in_small s v)) in middle.
          unfold in_small at 2 3 in middle. rewrite St, Ss, Nat.eqb_refl in middle. exact middle.
        * lia.
      + apply (connected_less _ _ _ _ _ middle). lia.
      + apply connected_back.
        eapply connected_less; [eapply cuts_in_the_large_graph; try eassumption|].
        * eapply owner_is_connected; [exact large_shape | exact large_is_near | exact Hs |].
          apply (contraction_only_connects _ (in_large s)) in middle. rewrite Lt, Ls in middle.
          exact middle.
        * lia.
  Qed.
End OneLevel.

(** The result is a tree on the terminals, and each edge's side is within 2·depth·Δ of the
    minimum cut between its ends. Trees.v takes that to all pairs. *)
Theorem approximate_steps_give_an_approximate_tree error noise depth g terminals r :
  0 <= error -> 0 <= noise -> nonnegative g -> near_run error noise depth g terminals r ->
  is_shape terminals (solve terminals r) /\
  nearly_minimum g (2 * Z.of_nat depth * (error + noise)) (branches (solve terminals r)).
Proof.
  intros He Hn sign H. revert sign.
  induction H as [depth g t | depth g terminals s noisy small large near close _ inner _ outer];
    intros sign.
  - split; [|easy]. repeat split; simpl; try tauto; [|constructor].
    intros p q [<- | []] [<- | []]. constructor.
  - destruct (outer (reshape_nonnegative _ _ sign)) as [large_shape large_near].
    pose proof (fun v Hv => inner v Hv (proj1 (close v Hv))) as small_trees.
    replace (2 * Z.of_nat (S depth) * (error + noise))
      with (2 * Z.of_nat depth * (error + noise) + 2 * (error + noise)) by lia.
    split; [eapply whole_is_a_shape | eapply whole_is_near]; eauto; try nia;
      now intros v []%small_trees.
Qed.
