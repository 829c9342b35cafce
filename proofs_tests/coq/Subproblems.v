(** The subproblems G_large and G_v that a step of Algorithm 4 leaves, and their cuts.

    The code numbers each subproblem's vertices anew. Here they keep their names: y_v has that of
    v, and x_v that of the source. *)

From Dpgh Require Export Uncrossing.

(** What Algorithm 2 returns: a side for each chosen terminal, which labels its vertices. *)
Record step := { source : nat; chosen : list nat; covered : side; label : nat -> nat }.

Definition side_at (s : step) : nat -> side := part (label s) (covered s).
Definition remaining (s : step) : list nat -> list nat := filter (fun u => negb (covered s u)).

(** The name of a vertex in G_large, and in G_v. *)
Definition in_large (s : step) (u : nat) : nat := if covered s u then label s u else u.
Definition in_small (s : step) (v u : nat) : nat := if side_at s v u then u else source s.

(** Line 9: the pair from x to each member gets its noise, and is then raised to 0. *)
Definition with_noisy_edges (g : graph) (x : nat) (members : list nat) (noise : nat -> Z) : graph :=
  reshape (reshape g (WithoutPairsAt x))
    (PlusEdges (map (fun v => (v, x, Z.to_N (read g (pair_row x v) + noise v))) members)).

Record near_step (g : graph) (terminals : list nat) (error : Z) (s : step) : Prop := {
  source_is_left : In (source s) (remaining s terminals);
  chosen_once : NoDup (chosen s);
  labels_are_chosen : forall u, covered s u = true -> In (label s u) (chosen s);
  chosen_are_inside : forall v, In v (chosen s) -> In v (filter (side_at s v) terminals);
  (** Each side is a nearly minimum cut between its terminal and the source. *)
  each_is_near : forall v, In v (chosen s) ->
    connected g (weight g (side_at s v) - error) v (source s);
  (** Shrinking the sides around their terminals saves little in total, as for isolating cuts. *)
  all_are_near : forall K, (forall v, In v (chosen s) -> K v = true) ->
    sum (fun v => weight g (side_at s v)) (chosen s)
    <= sum (fun v => weight g (meet (side_at s v) K)) (chosen s) + error
}.

Definition near_graph (noise : Z) (g noisy : graph) :=
  nonnegative noisy /\ forall S, Z.abs (weight noisy S - weight g S) <= noise.

(** * Contraction *)

Lemma contraction_only_connects g name k p q :
  connected g k p q -> connected (reshape g (Contract name)) k (name p) (name q).
Proof. intros H S apart. rewrite contraction_keeps_cuts. now apply H. Qed.

Lemma noise_disconnects_little noise g h k p q :
  (forall S, Z.abs (weight h S - weight g S) <= noise) -> connected g k p q ->
  connected h (k - noise) p q.
Proof. intros close H S apart%H. specialize (close S). lia. Qed.

Section OneStep.
  Variables (g : graph) (terminals : list nat) (error : Z) (s : step).
  Hypothesis sign : nonnegative g.
  Hypothesis near : near_step g terminals error s.

  Lemma left_out u : In u (remaining s terminals) ->
    in_large s u = u /\ forall v, side_at s v u = false.
  Proof. intros [_ H%negb_true_iff]%filter_In. unfold in_large, side_at, part. now rewrite H. Qed.

  Lemma taken_in v u : In u (filter (side_at s v) terminals) ->
    in_large s u = v /\ forall w, side_at s w u = (v =? w)%nat.
  Proof. intros [_ [H <-]%part_spec]%filter_In. unfold in_large, side_at, part. now rewrite H. Qed.

  Theorem cuts_in_the_large_graph k p q :
    In p (remaining s terminals) -> In q (remaining s terminals) ->
    connected (reshape g (Contract (in_large s))) k p q -> connected g (k - error) p q.
  Proof.
    intros [Ep _]%left_out [Eq _]%left_out H S apart%H. rewrite contraction_keeps_cuts in apart.
    pose proof (uncrossing g (label s) (covered s) S S sign) as U.
    set (K := fun v => eqb (S v) (S (label s v))) in U.
    rewrite <- !(boundary_is_the_total _ _ _ (chosen s)) in U; try apply near.
    2: { intros v [? _]%andb_prop. now apply near. }
    rewrite (weight_same g _ (fun v => S (in_large s v))) in U
      by (intros v; unfold in_large; now destruct (covered s v)).
    rewrite (sum_ext _ (fun v => weight g (meet (side_at s v) K))) in U.
    2: { intros v _. apply weight_same. intros u. unfold side_at, part, meet.
         now destruct (covered s u), (K u), (label s u =? v)%nat. }
    enough (L : forall v, In v (chosen s) -> K v = true)
      by (apply (all_are_near _ _ _ _ near) in L; unfold side_at in *; lia).
    intros v [_ [_ E]%part_spec]%(chosen_are_inside _ _ _ _ near)%filter_In.
    unfold K. rewrite E. apply eqb_reflx.
  Qed.

  Theorem cuts_in_a_small_graph v k p q : In v (chosen s) ->
    side_at s v p = true -> side_at s v q = true ->
    connected (reshape g (Contract (in_small s v))) k p q -> connected g (k - error) p q.
  Proof.
    intros Hv Hp Hq H. pose proof (proj2 (left_out _ (source_is_left _ _ _ _ near)) v) as Hs.
    assert (one_way : forall S, S p <> S q -> S (source s) = false -> k - error <= weight g S).
    { intros S apart%H outside. rewrite contraction_keeps_cuts in apart.
      rewrite (weight_same g _ (meet (side_at s v) S)) in apart
        by (intros u; unfold in_small, meet; now destruct (side_at s v u)).
      pose proof (submodular g (side_at s v) S sign).
      enough (weight g (side_at s v) - error <= weight g (join (side_at s v) S)) by lia.
      apply (each_is_near _ _ _ _ near v Hv). unfold join. rewrite Hs, outside.
      now apply (chosen_are_inside _ _ _ _ near), filter_In in Hv as [_ ->]. }
    intros S apart. destruct (S (source s)) eqn:E; [|auto].
    rewrite <- weight_complement. apply one_way; [now destruct (S p), (S q) | now rewrite E].
  Qed.
End OneStep.

(** * The noisy edges *)

Lemma weight_at g x members S : NoDup members -> ~ In x members ->
  (forall u v w, In (u, v, w) g -> (u = x -> In v members) /\ (v = x -> In u members)) ->
  weight g S = weight (reshape g (WithoutPairsAt x)) S
               + sum (fun y => read g (pair_row x y) * crosses S y x) members.
Proof.
  intros distinct outside around. change (weight ?h S) with (read h (crosses S)).
  unfold reshape. rewrite app_nil_r, read_carried.
  rewrite (sum_ext _ (fun y => sum (fun '(u, v, w) => w * (pair_row x y u v * crosses S y x)) g)).
  2: { intros y _. rewrite Z.mul_comm. unfold read. rewrite <- sum_scale.
       apply sum_ext. intros [[u v] w] _. lia. }
  unfold read. rewrite sum_swap, <- sum_add. apply sum_ext. intros [[u v] w] [Hu Hv]%around.
  rewrite sum_scale, <- Z.mul_add_distr_l. f_equal. unfold over, pair_row. simpl carry.
  destruct (Nat.eqb_spec u x) as [-> |], (Nat.eqb_spec v x) as [-> |]; [tauto | ..];
    cbn [orb andb sum].
  - rewrite (sum_ext _ (fun y => one_if (v =? y)%nat * crosses S y x)), sum_at; auto.
    + unfold crosses. now rewrite xorb_comm.
    + intros y _. now rewrite andb_false_r, orb_false_r.
  - rewrite (sum_ext _ (fun y => one_if (u =? y)%nat * crosses S y x)), sum_at; auto.
    intros y _. now rewrite andb_true_r.
  - rewrite (sum_ext _ (fun _ => 0)), sum_zero; [lia|]. intros y _. now rewrite andb_false_r.
Qed.

Theorem noisy_edges_are_near g x members noise : nonnegative g -> NoDup members -> ~ In x members ->
  (forall u v w, In (u, v, w) g -> (u = x -> In v members) /\ (v = x -> In u members)) ->
  near_graph (sum (fun v => Z.abs (noise v)) members) g (with_noisy_edges g x members noise).
Proof.
  intros sign distinct outside around. split; [now do 2 apply reshape_nonnegative|]. intros S.
  unfold with_noisy_edges. rewrite plus_edges_weight, (weight_at g x members S), sum_map by easy.
  rewrite Z.add_add_simpl_l_l. clear - sign. induction members as [|y l IH]; cbn [sum]; [easy|].
  assert (0 <= read g (pair_row x y)).
  { apply sum_nonneg. intros [[u v] w] H%sign. pose proof (pair_row_spec x y u v). nia. }
  unfold crosses at 1 3. destruct (xorb _ _); cbn [one_if]; lia.
Qed.
