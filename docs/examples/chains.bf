-- The two chains of reductions that Jay and Palsberg print, checked by bfcalc. Both hold.
-- The paper writes = where a quotation is written out, which is =d> here, and its starred arrow is =*>.
-- enact1 and evalop are local to the enactors. A derivation may name them, just as :trace does.

---- Section 6.2: the self-enactor for S and K

:derive enactSK '(K S K)
  =d> enactSK (B K (B S) (B K))
  =*> enact1 (enactSK (B K (B S)) (B K))
  =*> enact1 (B K (B S) (B K))
  =*> enactSK (B S)
  =*> B S
  =d> 'S

---- Section 6.3: the explicit self-enactor

:derive enactexp '(F K S K)
  =d> enactexp (B F (B K) (B S) (B K))
  =*> enact1 (B F (B K) (B S) (B K))
  =*> enactexp (F (evalop (B K)) (B S) (B K))

-- The paper stops there. This is how it ends: evalop takes the B off, so F sees an operator.

:derive enactexp (F (unblock (enactexp (B K))) (B S) (B K))
  =*> enactexp (F (unblock (B K)) (B S) (B K))
  =b> enactexp (F K (B S) (B K))
  =b> enactexp (B S)
  =~> 'S
