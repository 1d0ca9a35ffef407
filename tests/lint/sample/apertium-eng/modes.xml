<modes>
  <mode name="eng-morph">
    <pipeline>
      <program name="lt-proc"><file name="eng.automorf.bin"/></program>
      <program name="apertium-tagger -g"><file name="eng.prob"/></program>
    </pipeline>
  </mode>
</modes>
