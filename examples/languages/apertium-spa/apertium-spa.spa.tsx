<?xml version="1.0" encoding="UTF-8"?>
<tagger name="spa">
  <tagset>
    <!-- The classes of words that the tagger tells apart. Model-written, as an example. -->
    <def-label name="NOUN"><tags-item tags="n.*"/></def-label>
    <def-label name="ADJ"><tags-item tags="adj.*"/></def-label>
    <def-label name="ADV"><tags-item tags="adv"/></def-label>
    <def-label name="INF"><tags-item tags="vblex.inf"/></def-label>
    <def-label name="VERB"><tags-item tags="vblex.pri.*"/><tags-item tags="vblex.ifi.*"/><tags-item tags="vblex.fti.*"/></def-label>
    <def-label name="SUBJUNCTIVE"><tags-item tags="vblex.prs.*"/></def-label>
    <def-label name="DET" closed="true"><tags-item tags="det.*"/></def-label>
    <def-label name="PREP" closed="true"><tags-item tags="pr"/></def-label>
    <def-label name="CONJ" closed="true"><tags-item tags="cnjsub"/></def-label>
    <def-label name="ENCLITIC" closed="true"><tags-item tags="prn.enc.*"/></def-label>
    <def-mult name="PREP_DET" closed="true">
      <sequence><label-item label="PREP"/><label-item label="DET"/></sequence>
    </def-mult>
    <def-mult name="INF_ENCLITIC">
      <sequence><label-item label="INF"/><label-item label="ENCLITIC"/></sequence>
    </def-mult>
  </tagset>
</tagger>
