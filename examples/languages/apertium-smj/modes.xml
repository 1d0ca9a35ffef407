<?xml version="1.0" encoding="UTF-8"?>
<modes>
  <mode name="smj-morph" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="smj.automorf.bin"/></program>
    </pipeline>
  </mode>
  <mode name="smj-gener" install="yes">
    <pipeline>
      <program name="lt-proc -g"><file name="smj.autogen.bin"/></program>
    </pipeline>
  </mode>
</modes>
