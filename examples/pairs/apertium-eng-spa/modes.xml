<?xml version="1.0" encoding="UTF-8"?>
<modes>
  <mode name="eng-spa" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="eng-spa.automorf.bin"/></program>
      <program name="cg-proc -w -1 -n"><file name="eng-spa.rlx.bin"/></program>
      <program name="apertium-pretransfer"/>
      <program name="lsx-proc"><file name="eng-spa.autoseq.bin"/></program>
      <program name="lt-proc -b"><file name="eng-spa.autobil.bin"/></program>
      <program name="lrx-proc -m"><file name="eng-spa.autolex.bin"/></program>
      <program name="rtx-proc"><file name="eng-spa.rtx.bin"/></program>
      <program name="lt-proc $1"><file name="eng-spa.autogen.bin"/></program>
      <program name="lt-proc -p"><file name="eng-spa.autopgen.bin"/></program>
    </pipeline>
  </mode>
  <mode name="spa-eng" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="spa-eng.automorf.bin"/></program>
      <program name="cg-proc -w"><file name="spa-eng.rlx.bin"/></program>
      <program name="apertium-tagger -g $2"><file name="spa-eng.prob"/></program>
      <program name="apertium-pretransfer"/>
      <program name="lt-proc -b"><file name="spa-eng.autobil.bin"/></program>
      <program name="apertium-transfer -b">
        <file name="apertium-eng-spa.spa-eng.t1x"/>
        <file name="spa-eng.t1x.bin"/>
      </program>
      <program name="apertium-interchunk">
        <file name="apertium-eng-spa.spa-eng.t2x"/>
        <file name="spa-eng.t2x.bin"/>
      </program>
      <program name="apertium-postchunk">
        <file name="apertium-eng-spa.spa-eng.t3x"/>
        <file name="spa-eng.t3x.bin"/>
      </program>
      <program name="lsx-proc"><file name="spa-eng.revautoseq.bin"/></program>
      <program name="lt-proc $1"><file name="spa-eng.autogen.bin"/></program>
      <program name="lt-proc -p"><file name="spa-eng.autopgen.bin"/></program>
    </pipeline>
  </mode>
  <!-- The same direction by recursive transfer, with learned weights. -->
  <mode name="spa-eng-recursive">
    <pipeline>
      <program name="lt-proc -w"><file name="spa-eng.automorf.bin"/></program>
      <program name="cg-proc -w"><file name="spa-eng.rlx.bin"/></program>
      <program name="apertium-tagger -g $2"><file name="spa-eng.prob"/></program>
      <program name="apertium-pretransfer"/>
      <program name="lt-proc -b"><file name="spa-eng.autobil.bin"/></program>
      <program name="rtx-proc"><file name="spa-eng.rtx.bin"/></program>
      <program name="lt-proc $1"><file name="spa-eng.autogen.bin"/></program>
      <program name="lt-proc -p"><file name="spa-eng.autopgen.bin"/></program>
    </pipeline>
  </mode>
</modes>
