# encoding.py is not compiled. setup.py writes its constants into the modules beside it as literals.
