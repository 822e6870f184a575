from bfcalc.core cimport twins
