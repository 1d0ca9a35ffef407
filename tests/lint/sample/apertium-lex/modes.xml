<modes>
  <mode name="lex-morph">
    <pipeline>
      <program name="lt-proc"><file name="lex.automorf.bin"/></program>
    </pipeline>
  </mode>
</modes>
