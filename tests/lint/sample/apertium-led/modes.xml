<modes>
  <mode name="led-morph">
    <pipeline>
      <program name="lt-proc"><file name="led.automorf.bin"/></program>
    </pipeline>
  </mode>
</modes>
