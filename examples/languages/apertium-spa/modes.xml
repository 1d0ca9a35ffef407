<?xml version="1.0" encoding="UTF-8"?>
<modes>
  <mode name="spa-morph" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="spa.automorf.bin"/></program>
    </pipeline>
  </mode>
  <mode name="spa-disam" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="spa.automorf.bin"/></program>
      <program name="cg-proc -w"><file name="spa.rlx.bin"/></program>
    </pipeline>
  </mode>
  <mode name="spa-gener" install="yes">
    <pipeline>
      <program name="lt-proc -g"><file name="spa.autogen.bin"/></program>
    </pipeline>
  </mode>
  <mode name="spa-pgen" install="no">
    <pipeline>
      <program name="lt-proc -p"><file name="spa.autopgen.bin"/></program>
    </pipeline>
  </mode>
</modes>
