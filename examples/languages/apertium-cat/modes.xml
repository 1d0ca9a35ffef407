<?xml version="1.0" encoding="UTF-8"?>
<modes>
  <mode name="cat-morph" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="cat.automorf.bin"/></program>
    </pipeline>
  </mode>
  <mode name="cat-disam" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="cat.automorf.bin"/></program>
      <program name="cg-proc -w"><file name="cat.rlx.bin"/></program>
    </pipeline>
  </mode>
  <mode name="cat-gener" install="yes">
    <pipeline>
      <program name="lt-proc -g"><file name="cat.autogen.bin"/></program>
    </pipeline>
  </mode>
  <mode name="cat-pgen" install="no">
    <pipeline>
      <program name="lt-proc -p"><file name="cat.autopgen.bin"/></program>
    </pipeline>
  </mode>
</modes>
