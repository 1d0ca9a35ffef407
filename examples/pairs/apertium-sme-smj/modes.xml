<?xml version="1.0" encoding="UTF-8"?>
<modes>
  <mode name="sme-smj" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="sme-smj.automorf.bin"/></program>
      <program name="cg-proc -w -1 -n"><file name="sme-smj.rlx.bin"/></program>
      <program name="apertium-pretransfer"/>
      <program name="lt-proc -b"><file name="sme-smj.autobil.bin"/></program>
      <program name="cg-proc"><file name="sme-smj.lex.bin"/></program>
      <program name="apertium-transfer -b">
        <file name="apertium-sme-smj.sme-smj.t1x"/>
        <file name="sme-smj.t1x.bin"/>
      </program>
      <program name="lt-proc $1"><file name="sme-smj.autogen.bin"/></program>
    </pipeline>
  </mode>
</modes>
