<?xml version="1.0" encoding="UTF-8"?>
<modes>
  <mode name="spa-cat" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="spa-cat.automorf.bin"/></program>
      <program name="cg-proc -w"><file name="spa-cat.rlx.bin"/></program>
      <program name="apertium-tagger -g $2"><file name="spa-cat.prob"/></program>
      <program name="apertium-pretransfer"/>
      <program name="lt-proc -b"><file name="spa-cat.autobil.bin"/></program>
      <program name="apertium-transfer -b">
        <file name="apertium-spa-cat.spa-cat.t1x"/>
        <file name="spa-cat.t1x.bin"/>
      </program>
      <program name="lt-proc $1"><file name="spa-cat.autogen.bin"/></program>
      <program name="lt-proc -p"><file name="spa-cat.autopgen.bin"/></program>
    </pipeline>
  </mode>
  <mode name="spa-cat_valencia" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="spa-cat_valencia.automorf.bin"/></program>
      <program name="cg-proc -w"><file name="spa-cat.rlx.bin"/></program>
      <program name="apertium-tagger -g $2"><file name="spa-cat.prob"/></program>
      <program name="apertium-pretransfer"/>
      <program name="lt-proc -b"><file name="spa-cat_valencia.autobil.bin"/></program>
      <program name="apertium-transfer -b">
        <file name="apertium-spa-cat.spa-cat.t1x"/>
        <file name="spa-cat.t1x.bin"/>
      </program>
      <program name="lt-proc $1"><file name="spa-cat_valencia.autogen.bin"/></program>
      <program name="lt-proc -p"><file name="spa-cat_valencia.autopgen.bin"/></program>
    </pipeline>
  </mode>
  <mode name="cat-spa" install="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="cat-spa.automorf.bin"/></program>
      <program name="cg-proc -w -1 -n"><file name="cat-spa.rlx.bin"/></program>
      <program name="apertium-pretransfer"/>
      <program name="lt-proc -b"><file name="cat-spa.autobil.bin"/></program>
      <program name="apertium-transfer -b">
        <file name="apertium-spa-cat.cat-spa.t1x"/>
        <file name="cat-spa.t1x.bin"/>
      </program>
      <program name="lt-proc $1"><file name="cat-spa.autogen.bin"/></program>
      <program name="lt-proc -p"><file name="cat-spa.autopgen.bin"/></program>
    </pipeline>
  </mode>
</modes>
