(** The ledger's theorem: whatever an adaptive program asks, the probability of each transcript
    changes between neighbours by at most e to the pair's total charge, and that is at most ε. *)

From Coq Require Import Bool List QArith Qreals Reals Lra.
From Dpgh Require Export Chance.
Import ListNotations.

Lemma exp_monotone x y : (x <= y -> exp x <= exp y)%R.
Proof. intros [L | ->]; [left; now apply exp_increasing | lra]. Qed.

Section Ledger.
  Context {pair query answer : Type}.
  Variables (pairs : list pair) (charge : query -> pair -> Q) (epsilon : Q).

  Definition account := pair -> Q.
  Definition empty : account := fun _ => 0%Q.
  Definition pay (spent : account) (q : query) : account := fun p => (spent p + charge q p)%Q.

  (** The ledger sees the query and what it has spent, and never the graph. *)
  Definition admits (spent : account) (q : query) : bool :=
    forallb (fun p => Qle_bool (pay spent q p) epsilon) pairs.

  Definition after (spent : account) (q : query) := if admits spent q then pay spent q else spent.

  (** What a program asks next may depend on all that it has seen, refusals included. *)
  Inductive reply := Refused | Answered (a : answer).
  Inductive program := Stop | Ask (q : query) (next : reply -> program).

  Definition reply_law (law : answer -> R) (admitted : bool) (r : reply) : R :=
    match r with
    | Refused => if admitted then 0 else 1
    | Answered a => if admitted then law a else 0
    end%R.

  (** The chance of a whole transcript, when [law] gives that of each answer. *)
  Fixpoint transcript_law (law : query -> answer -> R) (spent : account) (run : program)
      (transcript : list reply) : R :=
    match run, transcript with
    | Stop, [] => 1
    | Ask q next, r :: rest =>
        reply_law (law q) (admits spent q) r * transcript_law law (after spent q) (next r) rest
    | _, _ => 0
    end%R.

  Lemma transcripts_have_a_law law run :
    (forall q, is_law (law q)) -> forall spent, is_law (transcript_law law spent run).
  Proof.
    intros laws. induction run as [|q next IH]; intros spent.
    - apply certain_law with []; [|intros []]; auto.
    - apply (law_of_lists (reply_law (law q) (admits spent q))
               (fun r => transcript_law law (after spent q) (next r))); auto.
      destruct (admits spent q).
      + apply (renamed_law Answered (law q)); [easy | now intros ? ? [=] | easy | intros []; eauto].
      + apply certain_law with Refused; [|intros []]; auto.
  Qed.

  (** The laws of the answers on two graphs that differ on the pair [p]. *)
  Variables (law law' : query -> answer -> R) (p : pair).
  Hypothesis listed : In p pairs.
  Hypothesis each_step : forall q a, (0 <= law q a <= exp (Q2R (charge q p)) * law' q a)%R.

  Lemma ratio_is_within_what_is_left run : forall spent transcript, (spent p <= epsilon)%Q ->
    (0 <= transcript_law law spent run transcript
     <= exp (Q2R epsilon - Q2R (spent p)) * transcript_law law' spent run transcript)%R.
  Proof.
    induction run as [|q next IH]; intros spent [|r rest] within; simpl; try lra.
    - apply Qle_Rle in within. rewrite Rmult_1_r. split; [lra|].
      rewrite <- exp_0. apply exp_monotone. lra.
    - specialize (IH r (after spent q) rest). unfold after in *.
      destruct (admits spent q) eqn:E, r as [|a]; simpl; try lra.
      + destruct IH as [sign L].
        { apply Qle_bool_iff. exact (proj1 (forallb_forall _ _) E p listed). }
        destruct (each_step q a) as [sign' L']. split; [now apply Rmult_le_pos|].
        eapply Rle_trans; [apply Rmult_le_compat; eassumption|].
        unfold pay at 1. rewrite Q2R_plus.
        replace (Q2R epsilon - Q2R (spent p))%R
          with (Q2R (charge q p) + (Q2R epsilon - (Q2R (spent p) + Q2R (charge q p))))%R by lra.
        rewrite (exp_plus (Q2R (charge q p))). lra.
      + specialize (IH within). lra.
  Qed.

  Lemma every_program_is_private run event : (0 <= epsilon)%Q ->
    (chance (transcript_law law empty run) event
     <= exp (Q2R epsilon) * chance (transcript_law law' empty run) event)%R.
  Proof.
    intros sign. apply chance_ratio with (fun t => t); [|easy|].
    - rewrite <- exp_0, <- RMicromega.Q2R_0. now apply exp_monotone, Qle_Rle.
    - intros t H. split; [assumption|].
      destruct (ratio_is_within_what_is_left run empty t sign) as [_ L].
      unfold empty at 2 in L. now rewrite RMicromega.Q2R_0, Rminus_0_r in L.
  Qed.
End Ledger.
