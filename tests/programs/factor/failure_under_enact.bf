:enact (Some x -> x) None
-- warning: no case for None
-- error: no case matches None
