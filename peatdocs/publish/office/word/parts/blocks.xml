{# The pieces of document.xml. Word refuses a file whose properties are out of the schema's order. #}

{% macro opening() %}
<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"
  xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"
  xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"
  xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"
  xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml" mc:Ignorable="w15"
  xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"
  xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"
  xmlns:pic="http://schemas.openxmlformats.org/drawingml/2006/picture"><w:body>
{% endmacro %}

{% macro section(paper) %}
<w:sectPr>
  <w:headerReference w:type="default" r:id="header-{{ paper.name }}"/>
  <w:footerReference w:type="default" r:id="footer-{{ paper.name }}"/>
  <w:pgSz w:w="{{ paper.width }}" w:h="{{ paper.height }}" w:orient="{{ 'landscape' if paper.width > paper.height else 'portrait' }}"/>
  <w:pgMar w:top="1361" w:right="{{ paper.margin }}" w:bottom="1247" w:left="{{ paper.margin }}" w:header="624" w:footer="567" w:gutter="0"/>
</w:sectPr>
{% endmacro %}

{% macro section_end(paper) %}
<w:p><w:pPr><w:pStyle w:val="Break"/>{{ section(paper) }}</w:pPr></w:p>
{% endmacro %}

{% macro closing(paper) %}
{{ section(paper) }}</w:body></w:document>
{% endmacro %}

{% macro styled(style, words) %}
<w:p><w:pPr><w:pStyle w:val="{{ style }}"/></w:pPr>{{ words }}</w:p>
{% endmacro %}

{# Word knows the namespace w15, and LibreOffice does not. #}
{% macro in_word(markup, elsewhere="") %}
<mc:AlternateContent><mc:Choice Requires="w15">{{ markup }}</mc:Choice><mc:Fallback>{{ elsewhere }}</mc:Fallback></mc:AlternateContent>
{% endmacro %}

{% macro run(content, style) %}<w:r>{% if style %}<w:rPr>{{ style }}</w:rPr>{% endif %}{{ content }}</w:r>{% endmacro %}

{% macro field_mark(kind, style="") %}{{ run('<w:fldChar w:fldCharType="%s"/>'|safe % kind, style) }}{% endmacro %}

{% macro field_code(instruction, style) %}
{{ run('<w:instrText xml:space="preserve"> %s </w:instrText>'|safe % instruction, style) }}
{% endmacro %}

{% macro field_start(instruction, for_word="", style="") %}
{{ field_mark("begin", style) }}
{{ in_word(field_code(for_word, style), field_code(instruction, style)) if for_word else field_code(instruction, style) }}
{{ field_mark("separate", style) }}
{% endmacro %}

{% macro field(instruction, words, for_word="", style="") %}
{{ field_start(instruction, for_word, style) }}{{ words }}{{ field_mark("end", style) }}
{% endmacro %}

{% macro hidden_field(instruction) %}{{ field(instruction ~ " \\h", "", style="<w:vanish/>"|safe) }}{% endmacro %}

{% macro marked(bookmark) %}
{% set number = bookmark[4:]|int(base=10) %}
<w:bookmarkStart w:id="{{ number }}" w:name="{{ bookmark }}"/>{{ caller() }}<w:bookmarkEnd w:id="{{ number }}"/>
{% endmacro %}

{% macro tab() %}<w:r><w:tab/></w:r>{% endmacro %}

{% macro cover(cover, logo, image) %}
{{ styled("CoverMark", logo or "") }}
<w:p><w:pPr><w:pStyle w:val="CoverLabel"/><w:spacing w:before="{{ 600 if image else 2800 }}"/></w:pPr>{{ runs(cover.label) }}</w:p>
{{ styled("Title", runs(cover.title)) }}
{{ styled("Subtitle", runs(cover.subtitle)) }}
{% if cover.marks %}{{ styled("CoverMark", runs(cover.marks|join(" · "))) }}{% endif %}
{% if image %}{{ styled("Figure", image) }}{% endif %}
{% set rows = [] %}
{% for name, value in cover.facts + (("Issued by", cover.consultant),) if value %}
{% set _ = rows.append((name, runs(value))) %}
{% endfor %}
{% if rows %}{{ facts(rows, 9638) }}{% endif %}
{% if cover.notice %}{{ styled("CoverNotice", runs(cover.notice)) }}{% endif %}
{{ styled("CoverNotice", runs("Fingerprint " ~ cover.fingerprint)) }}
{% endmacro %}

{# Only the word processor knows where its pages break, so the page numbers are fields. LibreOffice fills them in only
   outside a table of contents, so the field that makes the entries into one is for Word alone. #}
{% macro contents(title, instruction, entries, new_page) %}
<w:p><w:pPr><w:pStyle w:val="TOCHeading"/>{% if new_page %}<w:pageBreakBefore/>{% elif "\\c" in instruction %}<w:spacing w:before="480"/>{% endif %}</w:pPr>{{ runs(title) }}</w:p>
{% for style, number, words, bookmark, left, hang in entries %}
<w:p><w:pPr><w:pStyle w:val="{{ style }}"/><w:ind w:left="{{ left + hang }}" w:hanging="{{ hang }}"/></w:pPr>
{% if loop.first %}{{ in_word(field_start(instruction)) }}{% endif %}
<w:hyperlink w:anchor="{{ bookmark }}">
{% if number %}{{ number }}{{ tab() }}{% endif %}
{{ runs(words) }}{{ tab() }}{{ field("PAGEREF " ~ bookmark ~ " \\h", runs(" ")) }}
</w:hyperlink>
{% if loop.last %}{{ in_word(field_mark("end")) }}{% endif %}
</w:p>
{% endfor %}
{% endmacro %}

{# A numbering of none leaves the style's own, and 0 switches it off. #}
{% macro heading(style, title, bookmark, new_page, numbering=none, after="") %}
<w:p><w:pPr><w:pStyle w:val="{{ style }}"/>
{% if new_page %}<w:pageBreakBefore/>{% endif %}
{% if numbering is not none %}<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{{ numbering }}"/></w:numPr>{% endif %}
{% if numbering == 0 %}<w:ind w:left="0" w:firstLine="0"/>{% endif %}
</w:pPr>
{% call marked(bookmark) %}{{ runs(title) }}{% endcall %}{{ after }}
</w:p>
{% endmacro %}

{# Word starts each count again at a chapter's heading. LibreOffice has to be told to. #}
{% macro counters(series, appendix) %}
{% set resets %}{% for name in series %}{{ hidden_field("SEQ " ~ name ~ " \\r 0") }}{% endfor %}{% endset %}
{{ in_word("", resets) }}{% if appendix %}{{ hidden_field("SEQ Appendix") }}{% endif %}
{% endmacro %}

{% macro paragraph(words, context, style="", keep=false) %}
<w:p><w:pPr>
<w:pStyle w:val="{{ style or ('Callout' if context.callout is not none else 'ListParagraph' if context.depth else 'BodyText') }}"/>
{% if keep %}<w:keepNext/>{% endif %}
{% if context.new_page %}<w:pageBreakBefore/>{% endif %}
{% if context.item %}<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{{ context.item + outlines|length }}"/></w:numPr>{% endif %}
{% if context.callout %}<w:shd w:val="clear" w:color="auto" w:fill="{{ context.callout|hex }}"/>{% endif %}
{% if context.depth and not context.item %}<w:ind w:left="{{ context.indent }}"/>{% endif %}
</w:pPr>{{ words }}</w:p>
{% endmacro %}

{# Carries a page break or a list's mark for a block that cannot. #}
{% macro spacer(context) %}{{ paragraph("", context, "" if context.item else "Break", keep=true) }}{% endmacro %}

{% macro run_style(span) %}
{% if span.url or span.code %}<w:rStyle w:val="{{ 'Hyperlink' if span.url else 'Code' }}"/>{% endif %}
{% if span.bold %}<w:b/>{% endif %}
{% if span.italic %}<w:i/>{% endif %}
{% endmacro %}

{% macro link(words, relation) %}<w:hyperlink r:id="{{ relation }}">{{ words }}</w:hyperlink>{% endmacro %}

{% macro jump(words, bookmark) %}<w:hyperlink w:anchor="{{ bookmark }}">{{ words }}</w:hyperlink>{% endmacro %}

{% macro caption(kind, number, words, bookmark, after) %}
<w:p><w:pPr><w:pStyle w:val="Caption"/>
{% if kind == "Table" %}<w:keepNext/><w:spacing w:before="200" w:after="80"/>{% endif %}
</w:pPr>
{% call marked(bookmark) %}{% if number %}{{ runs(kind ~ " ") }}{{ number }}{% endif %}{% endcall %}
{{ runs(("\u2002" if number else "") ~ words) }}{{ after }}
</w:p>
{% endmacro %}

{% macro math(content) %}<m:oMathPara><m:oMath>{{ content }}</m:oMath></m:oMathPara>{% endmacro %}

{# Word sets an equation at full size only if it is alone in its paragraph, so its number has a cell of its own. #}
{% macro equation(content, number, bookmark, context, number_width) %}
{% if number %}
{% set widths = [context.paper.text_width - number_width, number_width] %}
{{ table_start("EquationTable", widths) }}
<w:tr><w:trPr><w:cantSplit/></w:trPr>
<w:tc><w:tcPr><w:tcW w:w="{{ widths[0] }}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>{{ styled("Equation", content) }}</w:tc>
<w:tc><w:tcPr><w:tcW w:w="{{ widths[1] }}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>
<w:p><w:pPr><w:pStyle w:val="EquationNumber"/></w:pPr>{{ runs("(") }}{% call marked(bookmark) %}{{ number }}{% endcall %}{{ runs(")") }}</w:p>
</w:tc>
</w:tr>
</w:tbl>
{{ styled("Break", "") }}
{% else %}
<w:p><w:pPr><w:pStyle w:val="Equation"/></w:pPr>
{% if bookmark %}{% call marked(bookmark) %}{% endcall %}{% endif %}{{ content }}
</w:p>
{% endif %}
{% endmacro %}

{% macro picture(name, number, about, width, height, on_page) %}
<w:r><w:drawing>
{% if on_page %}
<wp:anchor distT="0" distB="0" distL="0" distR="0" simplePos="0" relativeHeight="{{ number }}" behindDoc="0" locked="1" layoutInCell="1" allowOverlap="1">
  <wp:simplePos x="0" y="0"/>
  <wp:positionH relativeFrom="page"><wp:align>center</wp:align></wp:positionH>
  <wp:positionV relativeFrom="page"><wp:align>center</wp:align></wp:positionV>
{% else %}
<wp:inline distT="0" distB="0" distL="0" distR="0">
{% endif %}
  <wp:extent cx="{{ width }}" cy="{{ height }}"/>
  {% if on_page %}<wp:wrapNone/>{% endif %}
  <wp:docPr id="{{ number }}" name="Picture {{ number }}" descr="{{ about }}"/>
  <a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>
    <pic:nvPicPr><pic:cNvPr id="{{ number }}" name="{{ name }}"/><pic:cNvPicPr/></pic:nvPicPr>
    <pic:blipFill><a:blip r:embed="{{ name }}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
    <pic:spPr>
      <a:xfrm><a:off x="0" y="0"/><a:ext cx="{{ width }}" cy="{{ height }}"/></a:xfrm>
      <a:prstGeom prst="rect"><a:avLst/></a:prstGeom>
    </pic:spPr>
  </pic:pic></a:graphicData></a:graphic>
</wp:{{ "anchor" if on_page else "inline" }}>
</w:drawing></w:r>
{% endmacro %}

{% macro table_start(style, widths, title="") %}
<w:tbl>
<w:tblPr>
  <w:tblStyle w:val="{{ style }}"/><w:tblW w:w="{{ widths|sum }}" w:type="dxa"/><w:tblLayout w:type="fixed"/>
  <w:tblLook w:val="0600"/>{% if title %}<w:tblCaption w:val="{{ title[:250] }}"/>{% endif %}
</w:tblPr>
<w:tblGrid>{% for width in widths %}<w:gridCol w:w="{{ width }}"/>{% endfor %}</w:tblGrid>
{% endmacro %}

{% macro row_start(form, whole) %}
<w:tr><w:trPr>{% if whole %}<w:cantSplit/>{% endif %}{% if form %}<w:trHeight w:val="480"/>{% endif %}</w:trPr>
{%- endmacro %}

{% macro heading_cell(words, width, span, align, size, ruled) %}
<w:tc>
<w:tcPr>
  <w:tcW w:w="{{ width }}" w:type="dxa"/>{% if span > 1 %}<w:gridSpan w:val="{{ span }}"/>{% endif %}
  <w:tcBorders>
    <w:top w:val="nil"/>
    {% if ruled == "group" %}<w:left w:val="single" w:sz="18" w:color="FFFFFF"/>{% endif %}
    {% if ruled %}<w:bottom w:val="single" w:sz="{{ 4 if ruled == 'group' else 8 }}" w:color="{{ appearance.MUTED|hex }}"/>{% else %}<w:bottom w:val="nil"/>{% endif %}
  </w:tcBorders>
  <w:shd w:val="clear" w:color="auto" w:fill="{{ appearance.WASH|hex }}"/><w:vAlign w:val="bottom"/>
</w:tcPr>
<w:p><w:pPr><w:pStyle w:val="TableHeading{{ size }}"/><w:jc w:val="{{ align }}"/></w:pPr>{{ runs(words) }}</w:p>
</w:tc>
{% endmacro %}

{% macro table_head(table, widths, groups, size) %}
{{ table_start("ReportForm" if table.form else "ReportTable", widths, table.caption) }}
{% if table.columns|selectattr("group")|list %}
{% set at = namespace(column=0) %}
<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>
{% for name, span in groups %}
{{ heading_cell(name, widths[at.column:at.column + span]|sum, span, "center", size, "group" if name else "") }}
{% set at.column = at.column + span %}
{% endfor %}
</w:tr>
{% endif %}
<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>
{% for column in table.columns %}
{{ heading_cell(column.heading, widths[loop.index0], 1, "right" if column.numeric else "left", size, "column") }}
{% endfor %}
</w:tr>
{% endmacro %}

{% macro facts(rows, width) %}
{% set widths = [3000, width - 3000] %}
{{ table_start("ReportTable", widths) }}
{% for name, words in rows %}
<w:tr>
<w:tc><w:tcPr><w:tcW w:w="{{ widths[0] }}" w:type="dxa"/></w:tcPr>{{ styled("FactName", runs(name)) }}</w:tc>
<w:tc><w:tcPr><w:tcW w:w="{{ widths[1] }}" w:type="dxa"/></w:tcPr>{{ styled("Fact", words) }}</w:tc>
</w:tr>
{% endfor %}
</w:tbl>
{{ styled("Gap", "") }}
{% endmacro %}
