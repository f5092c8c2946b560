{# Sizes of type are in points, and other lengths in twentieths of a point. #}
{% macro style(id, name, size=none, colour="", bold=false, base="Normal", next="") %}
<w:style w:type="paragraph" w:styleId="{{ id }}">
  <w:name w:val="{{ name }}"/><w:basedOn w:val="{{ base }}"/>{% if next %}<w:next w:val="{{ next }}"/>{% endif %}<w:qFormat/>
  <w:pPr>{{ caller() if caller is defined }}</w:pPr>
  <w:rPr>
    {% if id == "Verbatim" %}<w:rFonts w:ascii="Consolas" w:hAnsi="Consolas"/>{% endif %}
    {% if bold %}<w:b/>{% endif %}
    {% if colour %}<w:color w:val="{{ colour|hex }}"/>{% endif %}
    {% if size %}<w:sz w:val="{{ (2 * size)|int }}"/>{% endif %}
  </w:rPr>
</w:style>
{% endmacro %}
{% macro space(before, after, line=240) %}
<w:spacing w:before="{{ before }}" w:after="{{ after }}" w:line="{{ line }}" w:lineRule="auto"/>
{% endmacro %}
{% macro numbered(outline, level) %}
<w:numPr><w:ilvl w:val="{{ level - 1 }}"/><w:numId w:val="{{ outline }}"/></w:numPr>
{% endmacro %}
{% macro rule(side, size=4, colour=appearance.RULE, gap=0) %}
<w:{{ side }} w:val="single" w:sz="{{ size }}" w:space="{{ gap }}" w:color="{{ colour|hex }}"/>
{% endmacro %}
{% macro entry(left, before) %}
<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="9638"/></w:tabs>{{ space(before, 10) }}<w:ind w:left="{{ left }}"/>
{% endmacro %}
<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
<w:docDefaults>
  <w:rPrDefault><w:rPr>
    <w:rFonts w:ascii="{{ appearance.FONT_FAMILY }}" w:hAnsi="{{ appearance.FONT_FAMILY }}" w:cs="{{ appearance.FONT_FAMILY }}"/>
    <w:sz w:val="21"/><w:lang w:val="en-GB"/>
  </w:rPr></w:rPrDefault>
</w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal">
  <w:name w:val="Normal"/><w:qFormat/><w:pPr><w:widowControl/></w:pPr><w:rPr><w:color w:val="{{ appearance.INK|hex }}"/></w:rPr>
</w:style>
{% call style("BodyText", "Body Text") %}{{ space(0, 130, 256) }}{% endcall %}
{% call style("ListParagraph", "List Paragraph", base="BodyText") %}{{ space(0, 80, 256) }}{% endcall %}
{% for size, before in ((20, 0), (13.5, 320), (11.5, 240), (10.5, 180)) %}
{% call style("Heading" ~ loop.index, "heading " ~ loop.index, size, cover.colour, true, next="BodyText") %}
<w:keepNext/><w:keepLines/>{% if not loop.last %}{{ numbered(outlines.chapters, loop.index) }}{% endif %}
{{ space(before, 240 if loop.first else 90) }}<w:outlineLvl w:val="{{ loop.index0 }}"/>
{% endcall %}
{% endfor %}
{# An appendix's own heading is a Heading 1, since only the built-in styles start the count of captions again. #}
{% for level in (2, 3) %}
{% call style("AppendixHeading" ~ level, "Appendix Heading " ~ level, base="Heading" ~ level, next="BodyText") %}
{{ numbered(outlines.appendices, level) }}<w:outlineLvl w:val="{{ level - 1 }}"/>
{% endcall %}
{% endfor %}
{% call style("TOCHeading", "TOC Heading", 20, cover.colour, true) %}<w:keepNext/>{{ space(0, 200) }}{% endcall %}
{% call style("TOC1", "toc 1", bold=true) %}{{ entry(0, 110) }}{% endcall %}
{% call style("TOC2", "toc 2", 10) %}{{ entry(420, 0) }}{% endcall %}
{% call style("TableofFigures", "table of figures", 10) %}{{ entry(0, 10) }}{% endcall %}
{% call style("Title", "Title", 30, cover.colour, true) %}{{ space(0, 120, 220) }}{% endcall %}
{% call style("Subtitle", "Subtitle", 18) %}<w:pBdr>{{ rule("bottom", 18, cover.colour, 14) }}</w:pBdr>{{ space(0, 400) }}{% endcall %}
{% call style("CoverLabel", "Cover Label", 14, appearance.MUTED) %}{{ space(0, 120) }}{% endcall %}
{% call style("CoverMark", "Cover Mark", 13, appearance.BAND_COLOURS.unstable, true) %}{{ space(0, 300) }}{% endcall %}
{% call style("CoverNotice", "Cover Notice", 9.5, appearance.MUTED) %}{{ space(200, 0) }}{% endcall %}
{% call style("Caption", "caption", 9.5, cover.colour, true, next="BodyText") %}<w:keepLines/>{{ space(60, 220) }}{% endcall %}
{% call style("Figure", "Figure") %}<w:keepNext/>{{ space(140, 0) }}<w:jc w:val="center"/>{% endcall %}
{% call style("Equation", "Equation", next="BodyText") %}{{ space(60, 140) }}<w:jc w:val="center"/>{% endcall %}
{% call style("EquationNumber", "Equation Number", base="Equation") %}<w:jc w:val="right"/>{% endcall %}
{% call style("Callout", "Callout", base="BodyText") %}
<w:keepLines/><w:pBdr>{{ rule("left", 24, cover.colour, 8) }}</w:pBdr>
<w:shd w:val="clear" w:color="auto" w:fill="{{ appearance.WASH|hex }}"/>{{ space(100, 160, 256) }}<w:ind w:left="220"/>
{% endcall %}
{% call style("Verbatim", "Verbatim", 8.5) %}{{ space(0, 130) }}{% endcall %}
{% for ending, size in (("", 8.5), ("Small", 7)) %}
{% call style("TableText" ~ ending, ("Table Text " ~ ending)|trim, size) %}{{ space(20, 20) }}{% endcall %}
{% call style("TableNumber" ~ ending, ("Table Number " ~ ending)|trim, base="TableText" ~ ending) %}<w:jc w:val="right"/>{% endcall %}
{% call style("TableHeading" ~ ending, ("Table Heading " ~ ending)|trim, bold=true, base="TableText" ~ ending) %}<w:keepNext/>{% endcall %}
{% endfor %}
{% call style("TableNote", "Table Note", 8.5, appearance.MUTED) %}{{ space(70, 200) }}{% endcall %}
{% call style("Fact", "Fact", 9.5) %}{{ space(30, 30) }}{% endcall %}
{{ style("FactName", "Fact Name", colour=appearance.MUTED, base="Fact") }}
{{ style("Gap", "Gap", 7) }}
{% call style("Break", "Break", 1) %}<w:spacing w:line="20" w:lineRule="exact"/>{% endcall %}
{{ style("Header", "header", 8, appearance.MUTED) }}
{{ style("Footer", "footer", 8, appearance.MUTED) }}
<w:style w:type="character" w:styleId="Hyperlink">
  <w:name w:val="Hyperlink"/><w:rPr><w:color w:val="{{ cover.colour|hex }}"/><w:u w:val="single"/></w:rPr>
</w:style>
<w:style w:type="character" w:styleId="Code">
  <w:name w:val="Code"/><w:rPr><w:shd w:val="clear" w:color="auto" w:fill="{{ appearance.WASH|hex }}"/></w:rPr>
</w:style>
<w:style w:type="table" w:styleId="EquationTable">
  <w:name w:val="Equation Table"/>
  <w:tblPr><w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr>
</w:style>
{% for id, name, sides in (
  ("ReportTable", "Report Table", ("bottom", "insideH")),
  ("ReportForm", "Report Form", ("left", "bottom", "right", "insideH", "insideV")),
) %}
<w:style w:type="table" w:styleId="{{ id }}">
  <w:name w:val="{{ name }}"/>
  <w:tblPr>
    <w:tblBorders>{% for side in sides %}{{ rule(side) }}{% endfor %}</w:tblBorders>
    <w:tblCellMar><w:left w:w="90" w:type="dxa"/><w:right w:w="90" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
</w:style>
{% endfor %}
</w:styles>
