<modes>
  <mode name="eng-spa" install="yes">
    <pipeline>
      <program name="lt-proc"><file name="eng-spa.automorf.bin"/></program>
      <program name="cg-proc -n -1"><file name="eng-spa.rlx.bin"/></program>
      <program name="lt-proc -b"><file name="eng-spa.autobil.bin"/></program>
      <program name="lrx-proc -m"><file name="eng-spa.autolex.bin"/></program>
      <program name="apertium-transfer -b">
        <file name="apertium-eng-spa.eng-spa.t1x"/><file name="eng-spa.t1x.bin"/>
      </program>
      <program name="apertium-postchunk">
        <file name="apertium-eng-spa.eng-spa.t3x"/><file name="eng-spa.t3x.bin"/>
      </program>
      <program name="lt-proc $1"><file name="eng-spa.autogen.bin"/></program>
      <program name="lt-proc -p"><file name="eng-spa.autopgen.bin"/></program>
    </pipeline>
  </mode>
  <mode name="eng-spa-recursive">
    <pipeline>
      <program name="lt-proc"><file name="eng-spa.automorf.bin"/></program>
      <program name="lt-proc -b"><file name="eng-spa.autobil.bin"/></program>
      <program name="apertium-anaphora"><file name="apertium-eng-spa.eng-spa.arx"/></program>
      <program name="rtx-proc -a"><file name="eng-spa.rtx.bin"/></program>
      <program name="lt-proc $1"><file name="eng-spa.autogen.bin"/></program>
    </pipeline>
  </mode>
</modes>
