<?xml version="1.0" encoding="UTF-8"?>
<modes>
  <mode name="{{ code }}-morph" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="{{ code }}.automorf.bin"/></program>
    </pipeline>
  </mode>

  <mode name="{{ code }}-disam" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="{{ code }}.automorf.bin"/></program>
      <program name="cg-proc -w"><file name="{{ code }}.rlx.bin"/></program>
    </pipeline>
  </mode>

  <mode name="{{ code }}-gener" install="yes">
    <pipeline>
      <program name="lt-proc -g"><file name="{{ code }}.autogen.bin"/></program>
      <program name="lt-proc -p"><file name="{{ code }}.autopgen.bin"/></program>
    </pipeline>
  </mode>
</modes>
