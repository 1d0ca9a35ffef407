<?xml version="1.0" encoding="UTF-8"?>
<modes>
  <mode name="sme-morph" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="sme.automorf.bin"/></program>
    </pipeline>
  </mode>
  <mode name="sme-gener" install="yes">
    <pipeline>
      <program name="lt-proc -g"><file name="sme.autogen.bin"/></program>
    </pipeline>
  </mode>
  <mode name="sme-spell" install="yes">
    <pipeline>
      <program name="hfst-ospell -S -n 3"><file name="sme.zhfst"/></program>
    </pipeline>
  </mode>
</modes>
