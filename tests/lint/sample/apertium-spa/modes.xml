<modes>
  <mode name="spa-morph">
    <pipeline>
      <program name="lt-proc"><file name="spa.automorf.bin"/></program>
    </pipeline>
  </mode>
</modes>
