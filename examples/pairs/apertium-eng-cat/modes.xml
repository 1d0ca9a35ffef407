<?xml version="1.0" encoding="UTF-8"?>
<modes>
  <mode name="eng-cat" install="yes">
    <pipeline>
      <program name="lt-proc -w -e"><file name="eng-cat.automorf.bin"/></program>
      <program name="cg-proc -w -1 -n"><file name="eng-cat.rlx.bin"/></program>
      <program name="apertium-pretransfer"/>
      <program name="lt-proc -b"><file name="eng-cat.autobil.bin"/></program>
      <program name="apertium-transfer -b">
        <file name="apertium-eng-cat.eng-cat.t1x"/>
        <file name="eng-cat.t1x.bin"/>
      </program>
      <program name="lt-proc $1"><file name="eng-cat.autogen.bin"/></program>
      <program name="lt-proc -p"><file name="eng-cat.autopgen.bin"/></program>
    </pipeline>
  </mode>
  <mode name="cat-eng" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="cat-eng.automorf.bin"/></program>
      <program name="cg-proc -w -1 -n"><file name="cat-eng.rlx.bin"/></program>
      <program name="apertium-pretransfer"/>
      <program name="lt-proc -b"><file name="cat-eng.autobil.bin"/></program>
      <program name="apertium-anaphora"><file name="apertium-eng-cat.cat-eng.arx"/></program>
      <program name="apertium-transfer -b">
        <file name="apertium-eng-cat.cat-eng.t1x"/>
        <file name="cat-eng.t1x.bin"/>
      </program>
      <program name="lt-proc $1"><file name="cat-eng.autogen.bin"/></program>
      <program name="lt-proc -p"><file name="cat-eng.autopgen.bin"/></program>
    </pipeline>
  </mode>
</modes>
