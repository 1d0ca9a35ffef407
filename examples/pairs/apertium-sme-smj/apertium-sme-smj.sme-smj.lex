# Chooses between translations. Model-written, as an example.

DELIMITERS = (sent) ;

LIST Animate = "áhkko" "guolle" ;

SECTION

# "Old" is vuoras before a noun for a person or an animal, and boares otherwise.
SELECT ("vuoras") IF (1 Animate) ;
SELECT ("boares") ;
