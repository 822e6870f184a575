# Compiled as it stands, since the parser and the compiler make many records.
