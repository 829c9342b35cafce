(** The checker of certificates, which `certify` extracts and runs. It computes with binary
    numbers, and its loops over lists are tail calls. *)

From Coq Require Import FMapPositive NArith Wf_nat.
From Dpgh Require Export Flows GomoryHu.

(** * A certificate, as the file has it *)

Definition row : Type := N * N * Z.

Record certificate := {
  vertex_count : N;
  graph_rows : list row;
  tree_rows : list row;
  (** For each tree edge, a flow between its ends: positions in [graph_rows], with amounts. *)
  flow_rows : list (list (N * Z))
}.

Definition as_edge : row -> edge := fun '(u, v, w) => (N.to_nat u, N.to_nat v, w).
Definition as_graph (rows : list row) : graph := map as_edge rows.

(** * Tables and loops *)

Definition table := PositiveMap.t.
Definition blank {A} : table A := PositiveMap.empty A.
Definition put {A} (key : N) (a : A) (t : table A) := PositiveMap.add (N.succ_pos key) a t.
Definition get {A} (default : A) (t : table A) (key : N) : A :=
  match PositiveMap.find (N.succ_pos key) t with Some a => a | None => default end.
Definition credit (key : N) (amount : Z) (t : table Z) := put key (get 0 t key + amount) t.

Definition count {A} (l : list A) : N := fold_left (fun k _ => N.succ k) l 0%N.
Definition vertices (n : N) : list N := N.peano_rect _ [] cons n.

Fixpoint all_matched {A B} (test : A -> B -> bool) (l : list A) (m : list B) : bool :=
  match l, m with
  | [], [] => true
  | a :: l, b :: m => test a b && all_matched test l m
  | _, _ => false
  end.

(** * Guesses

    Nothing is proved of the search or of the amounts. The checks below hold whatever they are. *)

(** Depth first from vertex 0. The vertices below [v] have the places from its own to its stop. *)
Record search := { waiting : list N; clock : N; places : table N; stops : table N }.

Definition advance (around : table (list N)) (s : search) : search :=
  match waiting s with
  | [] => s
  | v :: rest =>
    if (get 0 (places s) v =? 0)%N
    then Build_search (rev_append (get [] around v) (v :: rest)) (N.succ (clock s))
                      (put v (clock s) (places s)) (stops s)
    else Build_search rest (clock s) (places s) (put v (clock s) (stops s))
  end.

Definition explore (c : certificate) : search :=
  let link u v around := put u (v :: get [] around u) around in
  let around := fold_left (fun t '(u, v, _) => link u v (link v u t)) (tree_rows c) blank in
  N.iter (3 * vertex_count c) (advance around) (Build_search [0%N] 1 blank blank).

Definition place (s : search) : N -> N := get 0%N (places s).

Definition below (s : search) (e : row) : N -> bool :=
  let '(u, v, _) := e in
  let lower := if (place s u <? place s v)%N then v else u in
  let first := place s lower in
  let stop := get 0%N (stops s) lower in
  fun x => let here := place s x in (first <=? here)%N && (here <? stop)%N.

Definition amounts (listed : list (N * Z)) : table Z :=
  fold_left (fun t '(position, amount) => credit position amount t) listed blank.

(** Each edge with its amount, the last edge first. *)
Fixpoint loaded (t : table Z) (position : N) (rows : list row) (done : list (row * Z)) :=
  match rows with
  | [] => done
  | e :: rest => loaded t (N.succ position) rest ((e, get 0 t position) :: done)
  end.

Definition as_flow (c : certificate) (listed : list (N * Z)) : list (row * Z) :=
  rev' (loaded (amounts listed) 0 (graph_rows c) []).

(** * Checks *)

Definition row_fits (n : N) : row -> bool :=
  fun '(u, v, w) => (u <? n)%N && (v <? n)%N && (0 <=? w).

(** An edge leads from [x] to a vertex with an earlier place, unless [x] is the root. *)
Definition leads_up (c : certificate) (s : search) (x : N) : bool :=
  let up u v := (u =? x)%N && (place s v <? place s u)%N in
  (x =? 0)%N || existsb (fun '(u, v, _) => up u v || up v u) (tree_rows c).

Definition same_row : row -> row -> bool :=
  fun '(u, v, w) '(u', v', w') => (u =? u')%N && (v =? v')%N && (w =? w').

Definition crossing (inside : N -> bool) : row -> bool :=
  fun '(u, v, _) => xorb (inside u) (inside v).

Definition crosses_alone (c : certificate) (inside : N -> bool) (e : row) : bool :=
  forallb (fun other => eqb (crossing inside other) (same_row other e)) (tree_rows c).

Definition cut_weight (c : certificate) (inside : N -> bool) : Z :=
  fold_left (fun total e => if crossing inside e then total + snd e else total) (graph_rows c) 0.

Definition fits_its_edge : row * Z -> bool := fun '((_, _, w), a) => Z.abs a <=? w.

Definition send (t : table Z) : row * Z -> table Z :=
  fun '((u, v, _), a) => if a =? 0 then t else credit u a (credit v (- a) t).

(** Each vertex loses as much by the flow as it would if [e] carried its whole value. *)
Definition carries (c : certificate) (f : list (row * Z)) (e : row) : bool :=
  let sent := fold_left send f blank in
  let due := send blank (e, snd e) in
  forallb (fun x => get 0 sent x =? get 0 due x) (vertices (vertex_count c)).

Definition edge_holds (c : certificate) (s : search) (e : row) (listed : list (N * Z)) : bool :=
  let inside := below s e in
  let f := as_flow c listed in
  let m := count (graph_rows c) in
  crosses_alone c inside e && (cut_weight c inside =? snd e) &&
  forallb (fun '(position, _) => position <? m)%N listed &&
  forallb fits_its_edge f && carries c f e.

(** The count comes first, so that the work is bounded by the size of the file. *)
Definition check (c : certificate) : bool :=
  let n := vertex_count c in
  (count (tree_rows c) + 1 =? n)%N &&
  forallb (row_fits n) (graph_rows c) && forallb (row_fits n) (tree_rows c) &&
  let s := explore c in
  forallb (leads_up c s) (vertices n) && all_matched (edge_holds c s) (tree_rows c) (flow_rows c).

(** * The checks are enough *)

Lemma get_blank x : get 0 blank x = 0.
Proof. unfold get, blank. now rewrite PositiveMap.gempty. Qed.

Lemma get_credit key a t x :
  get 0 (credit key a t) x = get 0 t x + a * one_if (N.to_nat key =? N.to_nat x)%nat.
Proof.
  unfold credit, put, get at 1. destruct (Nat.eqb_spec (N.to_nat key) (N.to_nat x)) as [E | E].
  - apply N2Nat.inj in E as ->. rewrite PositiveMap.gss. cbn [one_if]. lia.
  - rewrite PositiveMap.gso; [fold (get 0 t x); cbn [one_if]; lia|].
    intros H%(f_equal Pos.pred_N). rewrite !N.pos_pred_succ in H. congruence.
Qed.

Lemma fold_adds {A B} (step : B -> A -> B) (size : B -> Z) (f : A -> Z) l :
  (forall b a, size (step b a) = size b + f a) ->
  forall b, size (fold_left step l b) = size b + sum f l.
Proof. intros H. induction l; intros b; simpl; rewrite ?IHl, ?H; lia. Qed.

Lemma count_spec {A} (l : list A) : N.to_nat (count l) = length l.
Proof.
  unfold count. rewrite <- fold_left_rev_right, <- rev_length.
  induction (rev l); cbn [fold_right length]; lia.
Qed.

Lemma all_vertices test n x :
  forallb test (vertices n) = true -> (N.to_nat x < N.to_nat n)%nat -> test x = true.
Proof.
  unfold vertices. induction n as [|n IH] using N.peano_ind; [lia|].
  rewrite N.peano_rect_succ. intros [last others]%andb_prop H.
  destruct (N.eq_dec x n) as [-> | ?]; [easy | apply IH; [easy | lia]].
Qed.

Lemma all_matched_spec {A B} (test : A -> B -> bool) l a :
  forall m, all_matched test l m = true -> In a l -> exists b, test a b = true.
Proof. induction l; intros [|b m]; try easy. intros []%andb_prop [<- | ?]; eauto. Qed.

Lemma as_flow_spec c listed : map fst (as_flow c listed) = graph_rows c.
Proof.
  assert (H : forall t rows k done,
    map fst (rev (loaded t k rows done)) = map fst (rev done) ++ rows).
  { induction rows; intros; simpl; [now rewrite app_nil_r|].
    rewrite IHrows. simpl. now rewrite map_app, <- app_assoc. }
  unfold as_flow, rev'. now rewrite <- rev_alt, H.
Qed.

Lemma rows_fit n rows :
  forallb (row_fits n) rows = true -> on_vertices (N.to_nat n) (as_graph rows).
Proof.
  rewrite forallb_forall. intros H u v w ([[a b] x] & [= <- <- <-] & fits%H)%in_map_iff.
  unfold row_fits in fits. rewrite !andb_true_iff, !N.ltb_lt in fits. lia.
Qed.

Lemma all_lead_to_the_root c s n : on_vertices (N.to_nat n) (as_graph (tree_rows c)) ->
  forallb (leads_up c s) (vertices n) = true ->
  forall p, (p < N.to_nat n)%nat -> exists steps, walk (as_graph (tree_rows c)) p steps O.
Proof.
  intros T up p. rewrite <- (Nat2N.id p). generalize (N.of_nat p). intros x.
  induction x as [x IH] using (induction_ltof1 _ (fun x => N.to_nat (place s x))).
  intros [->%N.eqb_eq | ([[u v] w] & He%(in_map as_edge) & H)%existsb_exists]
    %(all_vertices _ _ _ up)%orb_prop; [repeat econstructor|].
  assert (exists y, links (as_edge (u, v, w)) (N.to_nat x) (N.to_nat y) /\
                    (place s y < place s x)%N) as (y & link & earlier).
  { rewrite orb_true_iff, !andb_true_iff, !N.eqb_eq, !N.ltb_lt in H.
    destruct H as [[<- H] | [<- H]]; eexists; (split; [|exact H]); [now left | now right]. }
  destruct (IH y) as [steps W]; [unfold ltof; lia | | eauto using walk].
  now apply (links_on_vertices _ _ _ _ _ T He) in link.
Qed.

Definition as_side (inside : N -> bool) : side := fun v => inside (N.of_nat v).

Lemma same_row_spec a b : same_row a b = true <-> as_edge a = as_edge b.
Proof.
  destruct a as [[u v] w], b as [[u' v'] w']. simpl.
  rewrite !andb_true_iff, !N.eqb_eq, Z.eqb_eq. split; [now intros [[-> ->] ->] | intros [=]; lia].
Qed.

Lemma crosses_alone_spec c inside e : crosses_alone c inside e = true ->
  side_of_edge (as_graph (tree_rows c)) (as_edge e) (as_side inside).
Proof.
  unfold crosses_alone. rewrite forallb_forall.
  intros H other u v (r & <- & E%H%eqb_prop)%in_map_iff link. rewrite <- same_row_spec, <- E.
  destruct r as [[a b] w], link as [[= <- <-] | [= <- <-]]; unfold as_side; simpl;
    rewrite !N2Nat.id; now destruct (inside a), (inside b).
Qed.

Lemma cut_weight_spec c inside :
  cut_weight c inside = weight (as_graph (graph_rows c)) (as_side inside).
Proof.
  unfold weight, as_graph. rewrite sum_map, <- Z.add_0_l. apply (fold_adds _ (fun t : Z => t)).
  intros total [[u v] w]. unfold crosses, as_side. simpl. rewrite !N2Nat.id.
  destruct (xorb _ _); cbn [one_if]; lia.
Qed.

Definition on_edges (f : list (row * Z)) : flow := map (fun '(e, a) => (as_edge e, a)) f.

Lemma sent_spec f x : get 0 (fold_left send f blank) x = outflow (on_edges f) (N.to_nat x).
Proof.
  unfold outflow, on_edges. rewrite sum_map.
  erewrite (fold_adds _ (fun t => get 0 t x)); [rewrite get_blank; apply Z.add_0_l|].
  intros t [[[u v] w] a]. unfold leaving. simpl.
  destruct (Z.eqb_spec a 0); rewrite ?get_credit; lia.
Qed.

Lemma edge_holds_spec c s e listed (n := N.to_nat (vertex_count c)) :
  on_vertices n (as_graph (graph_rows c)) -> on_vertices n (as_graph (tree_rows c)) ->
  In e (tree_rows c) -> edge_holds c s e listed = true ->
  edge_is_right (as_graph (graph_rows c)) (as_graph (tree_rows c)) (as_edge e).
Proof.
  unfold edge_holds, carries. rewrite !andb_true_iff, Z.eqb_eq, cut_weight_spec.
  intros G T He%(in_map as_edge) [[[[alone%crosses_alone_spec weighs] _] fits] balanced].
  destruct e as [[p q] k]. split; [eauto|]. revert G fits balanced.
  rewrite <- (as_flow_spec c listed). generalize (as_flow c listed). intros f.
  replace (as_graph (map fst f)) with (map fst (on_edges f))
    by (unfold on_edges, as_graph; rewrite !map_map; apply map_ext; now intros []).
  intros G fits balanced. apply (weak_duality n). split.
  - apply (T _ _ _ He).
  - intros u v w a H. split; [apply (G u v w), (in_map fst _ _ H)|].
    apply in_map_iff in H as ([[[? ?] ?] ?] & [= _ _ <- <-] & H).
    rewrite forallb_forall in fits. apply Z.leb_le, (fits _ H).
  - intros x. rewrite <- (Nat2N.id x), <- sent_spec.
    intros ->%(all_vertices _ _ _ balanced)%Z.eqb_eq.
    etransitivity; [apply (sent_spec [(p, q, k, k)]) | apply Z.add_0_r].
Qed.

Theorem a_checked_tree_is_a_gomory_hu_tree c : check c = true ->
  is_gomory_hu_tree (N.to_nat (vertex_count c)) (as_graph (graph_rows c)) (as_graph (tree_rows c)).
Proof.
  unfold check. rewrite !andb_true_iff, N.eqb_eq. intros [[[size G%rows_fit] T%rows_fit] [up all]].
  apply right_edges_make_a_gomory_hu_tree; auto.
  - unfold as_graph. rewrite map_length, <- count_spec. lia.
  - now apply (all_lead_to_the_root c (explore c)).
  - intros ? (e & <- & He)%in_map_iff.
    destruct (all_matched_spec _ _ _ _ all He). eauto using edge_holds_spec.
Qed.
