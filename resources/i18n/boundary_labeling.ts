<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1">
  <context>
    <name>BoundaryLabeling</name>
    <message>
      <source>label,labels,names,placement,margin,boundary,leader,callout,annotation,cartography,print</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{layer}” has no label settings to take a font from.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The label text is the layer's own: {text}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The font “{wanted}” is not installed, so “{family}” is used.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Connect points to drawn boxes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Joins points to label boxes that you drew on a map or around it, without crossings.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Joins as many points as it can to boxes that you drew, with leaders that never cross, and fills in the text.
Draw each box as a rectangle, either inside the frame, such as in the sea, or outside it and facing one side. A box across the frame's edge, at a corner or on another box is refused. Inside the frame, a box that would cover a marker stays empty.
A leader ends at the middle of its box's edge, or with sliding ports anywhere along that edge, which gives more and straighter leaders. Text is wrapped to fit its box, and the log names the boxes that are still too small.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Boxes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Rectangles inside the frame or around it, one for each label.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Middle of the edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Sliding</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Where leaders meet their boxes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A sliding port may lie anywhere along the edge that its leader meets.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Map frame</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The extent that the map shows. The margins lie outside it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Printed width of the frame (mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Without the margins. With the extent, this sets the scale.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Map CRS</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The CRS to print in. By default the project's, else the extent's, else the layer's.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Label only features that the map draws</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Leaves out what a switched-off class, a rule or a marker without size hides.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>At a width of {width:g} mm the frame would be {height:g} mm high. The limits are 0.01 and {limit:g} mm. Change the extent or the frame's width.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map CRS [MAP_CRS] “{value}” is unknown. Give one such as EPSG:3035.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Label extent</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Places labels in and around a map frame, with leader lines that never cross.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Labels a layer in a map frame: beside its features, on short leaders, in the margins, or in a ring around a subject. No leaders cross, no labels overlap and none covers a marker. A label may have a detail, a table or a picture under its name.
Choose the layer, its text and the frame, and say how wide the frame will be on paper. The log gives the scale to print at and the margin that each side needs.
When room runs out, features with a higher priority are kept. The others are listed with a reason in the unlabeled features.
The outputs are ordinary styled layers, and open the same without this plugin. To label a map in a print layout, use the algorithm for layout maps, which also sets up the page.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Label layout map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Places labels on and around a layout's map, with leader lines that never cross.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Labels a layer on a map of a print layout: beside its features, on short leaders, in the margins, or in a ring around a subject. No leaders cross, no labels overlap and none covers a marker. A label may have a detail, a table or a picture under its name.
A clipped map's margin follows its outline. To label several layers on one map, give each run a set name of its own.
The labels stay on the paper and off the layout's other items. With an atlas, every page is labeled. Your map item is not changed: a second, locked one on top of it prints the labels.
Run it again after moving the map or changing the data. The labels hold still where they can, and keep your hand edits and your changes to their style.
Temporary outputs are stored in the project, which prints the same without this plugin.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Print layout</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>With an atlas, all of its pages are labeled.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Map item</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Its item ID or UUID. Not needed if the layout has one map.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Name of this set of labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>To label several layers on one map, give each run a name. A run replaces the set of its name, and all sets make room for each other.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Leaves out what a switched-off class, a rule, a scale range, a period or a clip hides.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Keep leaders off the grid's coordinates</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Switched off, more labels fit beside a dense grid, but leaders may cross its numbers.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>End the labels' item just beyond the labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>For cropping or resizing the page to its content. A box moved farther out is cut off.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Save the project afterwards</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>For qgis_process, which otherwise forgets the changes to the layout.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map item was removed during the run, so it got no labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Label Map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Refresh Labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Its last run is not known. Label it anew.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Its layer is not in the project. Add that, and label it again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It keeps off layers that are not in the project: {layers}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>This run reads one of its layers.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>It reads a layer of this map's labels. Refresh it afterwards.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Default ({family})</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>This layer's own labels are on, and would print as well.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Switch them off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Their settings stay in the layer.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On the ground the frame is about {width} × {height} km.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The frame reaches beyond the area of use of {crs}, so the map may be distorted. Check the extent and the map's CRS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Label map…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Refresh labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Keep labels up to date</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The selected map has no labels. Select a labeled map, or none.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Select the one map to label.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Add a map to the layout first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Enable the Processing plugin first, in Plugins › Manage and Install Plugins.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>There are no labels to refresh. Use “Label map…” first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>There are no labels to keep up to date. Use “Label map…” first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>There are no labels to remove.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Select the map whose labels to remove.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labels of {maps} were removed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{set} was removed. Refresh to give its room to the map's other labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{set} was removed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Stop editing {layers} first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove Labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labels in “{item}” belong to no map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Their map was deleted. Delete that item too, or label the map that took its place.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Refresh</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Retype…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Fix in place</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Fix Label</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Hide</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Hide Label</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Release</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Release Label</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Show again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>(no text)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Show Label</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Release all on this page</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Release Labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Send to</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Top</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Right</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Bottom</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Left</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Send Label to a Side</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edit labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labels are being refreshed. Wait for that to end.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Retype Label</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map's other labels were refreshed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labeled layer is not in the project. Label the map anew, or run its model again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Map: “{name}”.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labels no longer heed these layers, which are not in the project: {layers}. Choose them anew, or run their model again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Replace them instead</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>This layer has labels on the map already. The run replaces them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The run adds the set “{name}”. The labels that the map has now stay, and make room for it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Sets of labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>To add a set, choose another layer in “Label map…”</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No labels yet</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edit…</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Remove</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Unnamed</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Enter accepts, Shift+Enter starts a line, and Esc cancels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Edit labels: drag one, double-click to retype it, or right-click for more</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The feature of “{text}” is no longer on the map. Refresh the labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Move Label</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{name}” could not be changed: {reason}. Check that its disk has room, and that its file is not locked or read-only.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These labels belong to another page. Refresh the labels first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No room was left for: {labels}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Boundary Labeling</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{name}” could not be stored in the project: {reason}. Check that the disk with the temporary folder has room, or give the output a file.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{name}” would be replaced, but is being edited. Stop editing it first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} cannot be printed from “{path}”: that format does not keep shapes, fields and the map's CRS. Write a GeoPackage.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} would overwrite “{path}”, which holds the labels of another map or set. Choose another file or table.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>“{item}” was linked to the item that prints the labels. It now reads the map.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labels in “{item}” belonged to no map, so that item was removed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Labels of {name}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labeled map (leave this off)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{name}” would be removed, but is being edited. Stop editing it first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} was written to “{source}”, but cannot be opened. Try a GeoPackage.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Labels: {layout}, {map}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labels belong to the atlas's pages. To see them, switch on Atlas › Preview Atlas.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map “{name}” shows nothing: its extent or its size is empty. Set both first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The CRS of the map “{name}” changes from page to page, but the labels go into layers with one CRS. Give the map one CRS, or make a layout for each.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Labeling a layout needs a project. With qgis_process, give one with --PROJECT_PATH.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>There is no print layout named “{name}”: the project has no layouts. Create one first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>There is no print layout named “{name}”. The project has: {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layout “{layout}” has no map item. Add a map to it first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layout “{layout}” has several maps. Choose one of: {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layout “{layout}” has several maps named “{name}”. Give each its own item ID.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layout “{layout}” has no map item “{name}”. Its maps are: {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The atlas of “{layout}” has no pages. Check its coverage layer and filter.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Page {number} ({name})</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Page {number}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map “{name}” is not on any page. Move it onto the paper.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>off the paper</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>draw more boxes, or move them nearer to their points</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>draw more boxes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>move the map onto the paper</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>move the items that lie on the map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{count} of {total} features got no label ({reasons}).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>To make room: {remedies}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>To choose which features stay, set a priority.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no room</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no clear way for a leader</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>too large for any margin</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>too large for the map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>too large for the map and its margins</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no place on the pinned side</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>covered by a layout item</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map has no margin on the sides that its labels may use.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The margins that they may use have at most {depth:.1f} mm for text.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>allow the pinned sides ({sides})</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>pin fewer features</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>place the names on the map, then in the margins [PLACEMENT]</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>use straight leaders</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>allow more sides [SIDES]</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>send the rest to the margins [PLACEMENT]</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>allow longer leaders [MAX_LEADER]</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>keep off fewer layers [AVOID]</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>number the names that fit nowhere [NUMBER_LEFTOVERS]</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>use a smaller font</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>make the map and its page larger</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>print the frame larger</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>allow more sides ({sides})</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>widen the margins, with a smaller map, a larger page or fewer items beside the map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>allow deeper margins [MAX_DEPTH]</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>set the text at top and bottom to Automatic</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>wrap the text</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>use a numbered key</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the map's scale is outside the layer's scale range</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>its opacity is 0</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the map's time range is outside the layer's</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>it is the atlas's hidden coverage layer</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the map's theme leaves it out</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>it is not among the map's locked layers</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>it is not checked in the Layers panel</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map does not draw the layer “{layer}”, so none of it is labeled: {cause}. Change that, or switch off “Label only features that the map draws” [DRAWN_ONLY].</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{layer}” has its own labels switched on, so names will print twice. Switch them off; their font and colour can still be used [USE_LAYER_FONT].</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>QGIS draws the project's main annotation layer in every map item, so annotations on this page print twice, or in the margins. Put them on an annotation layer of their own.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Temporary layers will not survive saving and reopening the project: {names}. To keep them, write those outputs to files, such as GeoPackages.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map “{map}” of the layout “{layout}” showed this map's labels, and the new ones do not fit it. It keeps the earlier ones in layers of its own. Refresh it to bring them up to date.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Beside their features: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Inside their areas: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On leaders within the frame: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Around the subject: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In the margins: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Names that fit nowhere, and print as numbers: {count}. To list them, add an attribute table of the output “Key” [KEY] to the layout.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer has no CRS, so it is taken to be in the map's. Assign one if it is not.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The file “{name}” is cut off, so {count} features cannot be read and are left out: {ids}. Get a whole copy of the shapefile.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Only {read} of the {count} features of “{layer}” could be read, and the others are left out. Its file may be cut off or damaged. Get a whole copy.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These features have a NULL or empty geometry, and are left out: {ids}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These features have a coordinate that is infinite or not a number: {ids}. The point, line or polygon that has it is left out. Correct the coordinate.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The text of these features has unreadable characters, as from a wrong encoding: {features}. Set the right encoding on the Source page of the layer's properties, or in a shapefile's .cpg file.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{layer}” is drawn with {causes}, so where its symbols print is not known. Leaders start at the features' own positions, and may miss the symbols. Check the page, or use a plainer style.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The style of “{layer}” draws nothing in the frame for these features, so they get no label: {ids}. To label them, switch off “Label only features that the map draws” [DRAWN_ONLY].</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The usual first arrangement of the labels failed, so a simpler one was improved instead. The page is sound, but may have fewer labels or longer leaders than it could. Please report it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Labeled: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not labeled: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Some of the layers are temporary.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>More warnings: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Print at a scale of 1:{scale}, where the frame measures {width:.1f} × {height:.1f} mm.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labels fit a map in {crs}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Margins needed: {margins}. Frame and labels take {width:.1f} × {height:.1f} mm.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The text at top and bottom is turned, which gives more labels or shorter leaders.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Every feature with text has its label.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No more of these boxes can be filled without a crossing.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No arrangement in these margins holds more labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>At best, {count} more labels could fit these margins.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{straight} of {total} leaders have no bend.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The leaders are as short as they can be, to within half a percent.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The best possible leaders for these points would be at most {percent}% shorter.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Close calls, where a leader passes within {clearance:g} mm of another leader or point: {count}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The output “Close calls” [CLOSE_CALL_POINTS] shows them on the map.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>With so many points, only those considered for a label are counted.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Hand edits kept: {fixed} fixed, {retyped} retyped, {hidden} hidden, {sent} sent to a side.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These wait until their features are labeled again: {features}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The hand edits of these labels match no feature that the filter or selection leaves: {labels}. They wait as rows without a box in the Labels layer. Delete those rows to drop them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The hand edits of these labels match no feature, and are dropped: {labels}. Their features were deleted, or changed too much to be sure of. A feature key [FEATURE_KEY] outlasts changes.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These earlier labels cannot be matched, and are not kept: {labels}. They were drawn by hand, their run_ fields were changed, or a later version of the plugin wrote them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>FEATURE_KEY is empty or not unique for these features, so they are known by id, position and text: {features}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These fixed labels stay where they are, but lie on something or have no clean leader: {features}. Move them, or release them by switching off label_fixed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Part of the {side} side has no room and is not used: {room:.0f} of {length:.0f} mm are free.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The {side} side is not used: no label fits the {depth:.1f} mm that MAX_DEPTH leaves.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The {side} side is not used: no label fits the {depth:.1f} mm that the paper's edge and other items leave.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The {side} side is not used: the paper's edge or other items leave no room there.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The set “{name}”</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The unnamed set</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{set} stays as it is, and the new labels get only the room that it leaves. {reason}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labels of {maps} are missing</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labels of {maps} are empty</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labels of {maps} are out of date</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A layer of labels or leaders is not in the project, or its file cannot be read.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A layer of labels holds none.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A labeled layer is not in the project, or cannot be read.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map was resized.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map's extent or position has changed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The atlas's pages are not those that were labeled.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map's data or symbols have changed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The page, the items around the map or its clipping shape have changed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Labels were edited by hand, and their leaders and text have yet to follow.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The labels' text style has changed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Repair that layer, label the map anew with Items › Label map…, or remove its labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Choose Items › Refresh labels to learn why, or Items › Remove labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Cancel the export and choose Items › Refresh labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not labeled: {count} ({reasons}).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>What would help most: {remedy}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Labeled {labeled} of the {total} features in the frame.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Labeled {labeled} of the {total} features on {pages} pages.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no text</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>not drawn by the map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>hidden by you</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>choose a layer that the map shows, and a frame that holds its features</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>show the features on the map, or label them regardless [DRAWN_ONLY]</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>choose a label text that these features have [LABEL]</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a reference scale</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{layer}” keeps text settings that the boxes are not measured for, so text may leave its box or overlap: {names}. Check the page, or take them back in the layer's properties.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>another font</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>capitals</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>letter or word spacing</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>another line height</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a buffer or a background</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>another text than the field {field}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>text substitutes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>wrapping</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>number formatting</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>HTML formatting</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>vertical text</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a shadow</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a shaped background</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a fixed line height</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a changed override of “{setting}”</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{items} and {count} more</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>top</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>right</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>bottom</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>left</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>PRIORITY is not a number for these features, so they come last: {features}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>PIN_SIDE is not top, right, bottom or left, so these features are not pinned: {features}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These features have no usable text size, and get the default: {features}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These features have no usable colour, and get the default: {features}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These features have no usable line colour, and get the default: {features}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The picture of these features is missing or cannot be read, so their labels have none: {features}. Give the path of an image or SVG file, whole or from the project's folder.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map draws no feature of the layer in the frame, so there are no labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No features lie in the frame, so there are no labels. Check the extent, and the layer's CRS, filter and selection.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No feature in the frame has any text. Check the label expression.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These features cannot be projected to the map's CRS, and are left out: {ids}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These features lie across the antimeridian, where a map in degrees does not draw them, and are left out: {ids}. Choose a map CRS centred on the Pacific, such as EPSG:3832.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No installed font has outlines for these characters, so they may not print: {characters}. Install a font that has them; for emoji, one that is not in colour.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These features are pinned to a side that is not allowed or has no place for them: {features}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Layer to label</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Usually points. A line or polygon gets a point on its part inside the frame.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Label text</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A field or an expression. Features with NULL, empty or blank text get no label. Not set, it is the text of the layer's own labels, in their font, or else the layer's display name.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Earlier positions and hand edits</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Only hand edits</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Nothing: start afresh</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Earlier labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The Labels output of an earlier run, with your edits. This run may write to the same file.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Keep from the earlier labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Hand edits are boxes that were moved or fixed, retyped text, and hidden labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Feature key</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A value that is each feature's own and lasts, by which an edit finds its feature again. Without one, two of a feature's id, position and text must stay the same.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In the margins</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On the map</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On the map, then in the margins</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Around the subject</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Placement</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On the map, a name stands beside its point or inside its area, or else on a short leader. The third choice sends the names that are left to the margins. Around the subject, names stand in a ring.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Longest leader on the map (mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not set, a name may go to any free space nearby. At 0, no name on the map has a leader.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Gap between a marker and its name (mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>For names that stand beside their points, from the marker's edge to the box.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Number the names that fit nowhere</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Such a name becomes a number on the map. The Key output lists each number's text.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Layers to keep off</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Names on the map keep off these points, lines and polygons as they print, and leaders off the markers. Of a polygon without a fill, only the outline counts.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Subject to stand around</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>For the placement around the subject. Not set, it is the outline of the labeled features. Of an atlas's coverage layer, each page takes its own feature.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Sides</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Font family</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>One bend</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Straight</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Two bends</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Diagonal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The margins, or the sides of a ring, that may hold labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The name of an installed font. Empty for the font of QGIS's interface.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Text size (points)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The size on paper, when the map is printed at its scale.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Priority</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A number for each feature. When room runs out, higher ones are kept first. NULL is lowest.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Leader style</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>For leaders to the margins or a ring. One bend: along the side, then straight out. Straight: one segment at any angle. Two bends: straight out, with both bends in the margin. Diagonal: slanted, then straight out.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Automatic</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Horizontal</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Slanted</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Upright</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Text angle at top and bottom</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In the margins. Horizontal text stands in staggered rows. Automatic turns the text only where that places clearly more labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Wrap text at (mm, 0 only to fit)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The widest line. At 0, text wraps only where it would not fit otherwise, or where that saves a leader on the map. A number or an initial stays with its word.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Deepest margin (mm, 0 for no limit)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No label reaches farther from the frame than this. Text is wrapped to fit.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Pin to side</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>'top', 'right', 'bottom' or 'left', in any letter case, or NULL for any side.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Print numbers, with the text in a key</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Numbers the labels in reading order. The Key output lists each number's text.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Clearance around leaders (mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The gap to keep from other leaders and markers, where it can be had. A full page may hold a few labels fewer with a wide one. Leaders always keep off labeled markers, and 0.3 mm or twice the line width apart.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Marker radius (mm, 0 for as drawn)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Leaders start at the edge of their own marker, and keep off the others. At 0, each marker is measured as the layer draws it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Padding in the boxes (mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Room added on every side of the text.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Spacing between boxes (mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The least gap between neighbouring boxes.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Distance from the frame (mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The gap between the frame and the boxes in its margins.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Use the font and colour of the layer's own labels</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Replaces the font with its style, capitals and spacing, the size and the text colour. Those labels may be switched off.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Bold</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Sets all text in bold.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Italic</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Sets all text in italics.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Text size by feature (points)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Where this is NULL, the text size applies.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Text colour</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The colour of the labels.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Text colour by feature</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Such as 'navy', '#b2182b' or color_rgb(0, 90, 50). If NULL, the text colour applies.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Halo around the text (mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>How far it reaches beyond the letters. Not set, it is 0.2 mm where names stand on the map.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Halo colour</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not set, it is white, or nearly black around light text.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Line colour</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The colour of leaders and outlines.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Line width (mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The width of leaders and outlines.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Light casing under the leaders</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Keeps leaders visible over imagery and dark maps.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Outline the boxes</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Draws each box in white with a fine outline. Otherwise only the text shows.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Other</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Outputs</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Which features</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Text</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Details, pictures and numbers</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Leaders</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Running again</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Map and project</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A line from a labeled spot to its box, if it needs one, with the source's attributes.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>One box for each labeled feature, with its text and the source's attributes.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Unlabeled features</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Each feature in the frame that got no box, with the reason.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Frame</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The frame, with its scale, its printed size and the margins that the labels need.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Key</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A table of number and text, in reading order. A run that prints numbers always makes it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Close calls</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Each place where a leader comes nearer than the clearance to another leader or a marker.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Number of labeled features</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Number of unlabeled features</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Number of close calls</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Detail under the name</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Smaller, lighter lines, such as an address. Tabs, written '\t', make them a table in an outlined box, with the name as its header.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Picture under the name</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The path of an image or SVG file, perhaps from the project's folder. NULL for none.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Detail size (points)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not set, it is four fifths of each name's size.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Detail colour</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Not set, it is a paler shade of each name's colour.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Emphasise the detail where</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A condition for each cell or line of the detail, such as @cell_value &gt; 50. It may use fields, @cell_value, @cell_text, @row_name, @row_values, @column_name and @column_number.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Emphasis colour</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Emphasised text is also bold, so that it stands out in black and white.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Picture width (mm)</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On paper. The height follows from the picture's shape.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>At the marker's edge</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In a dot</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In an arrow</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Line colour by feature</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>For leaders and outlines. If NULL, the symbol's colour or the line colour applies.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Line colour from the symbol</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Leaders and outlines take the colour in which the layer draws their feature.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Leaders end</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>At their feature. One that has no marker gets a dot, unless arrows are chosen.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{title} [{name}] is {value}, but must be a number from {least:g} to {most:g}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{title} [{name}] is {value}, but its choices are: {options}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The LABEL expression is empty, and the layer has no field to print. Give an expression.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No side is chosen [SIDES]. Choose at least one of top, right, bottom and left.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{title} [{name}] is not a colour. Give one such as #404040 or navy.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{layer}” [AVOID] cannot be read. Its file may be missing or damaged.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{layer}” [AVOID] has no points, lines or polygons. Leave it out.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The margins could take about {count:,} labels, and the limit is {limit:,} to a frame. Filter the points, or split the map.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{count:,} labels have text of {size:g} pt or less, which is too small to read in print and very slow to place. Choose a font size of at least {least:g} pt, or label at most {limit} features.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The text of feature {id} is too long: it has {length} characters, and the limit is {limit}. Shorten it in the expression, for example with left().</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The detail of feature {id} is too large: the limits are {length} characters, {rows} lines and {columns} columns. Shorten it in the DETAIL expression.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The {name} expression “{text}” cannot be read: {error}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The {name} expression uses the field “{column}”, which the layer lacks. Its fields are: {fields}. Fixed text goes in single quotes.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The {name} expression “{text}” fails for feature {id}: {error}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The CRS “{value}” of the extent [EXTENT] is unknown. Give one such as EPSG:4326.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The extent [EXTENT] cannot be projected from {source} to {target}. Give it in the map's CRS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The extent [EXTENT] is empty. Give a frame with a width and a height, as xmin,xmax,ymin,ymax.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Box {id} cannot be projected to the map's CRS. Check its layer's CRS.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>There are too many boxes: the limit is {limit} for one frame.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These boxes have no area, and are not used: {ids}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These boxes are not upright rectangles, so the rectangle around each is used: {ids}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>There are no boxes to connect. Draw rectangles in or around the frame.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{layer}” [{name}] cannot be read. Its file may be missing or damaged.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{layer}” [INPUT] is a table without geometry. If it has columns of coordinates, run “Create points layer from table” first.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{layer}” [SUBJECT] has no polygons. Choose one that has, or none to ring the labeled features themselves.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No polygon of “{layer}” [SUBJECT] lies in the frame, so the names ring their own features.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the point cluster renderer</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the point displacement renderer</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a geometry generator</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a centroid fill</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a line offset</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>a transform effect</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>diagrams</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The earlier labels “{layer}” [PREVIOUS] cannot be read. Choose the Labels output of a run, or none for a first run.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The earlier labels “{layer}” [PREVIOUS] belong to several pages of an atlas. Extract those of one page_key, or label the layout's map.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The layer “{layer}” holds no earlier labels: it lacks source_id, label_text or text_shown. Choose the Labels output [BOXES] of a run as PREVIOUS, or start afresh.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>box {id}, where feature {feature} needs {width:.1f} × {height:.1f} mm</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Some boxes are too small for their text. Enlarge them, or use a smaller font: {boxes}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These boxes would cover a marker, and stay empty. Move them to free space: {ids}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These boxes stay empty: {ids}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Box {first} lies inside the frame only in part. Move it wholly in, or into the margin.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Box {first} lies at a corner, and faces no side of the frame. Move it beside one.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Box {first} overlaps box {second}. Move them apart.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Box {first} stands behind box {second}, where no leader reaches it. Move one of them.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The map cannot be labeled: {error}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Nothing was written, because of a fault in the plugin. Please report it: {error}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Boundary Labeling needs Python packages that this QGIS lacks: {names}. {advice} (then restart QGIS).</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In QGIS's conda environment, run: {command}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Open the OSGeo4W Shell from the Start menu and run: {command}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In the Terminal, run: {command}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In a terminal, run: {command}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Install them with the system's package manager. On Debian or Ubuntu: {command}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>These files could not be put back as they were: {paths}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Their earlier content is in {folders}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the disk is full</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Name</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Column {number}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Detail, row {number}</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} cannot be written to “{path}”: QGIS knows no such format. Try .gpkg.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} cannot be written to “{path}”: DXF holds no attributes. Write a GeoPackage, then use Project &gt; Import/Export &gt; Export Project to DXF.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} cannot be written to “{path}”: that format does not open as a layer with the output's fields. Write a GeoPackage.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>it exists, and is not a GeoPackage</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>the file is incomplete</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} would replace the layer “{name}”, which is being edited. Save or discard the edits and stop editing, or choose another file.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The project has no file to be saved to. Save it once yourself, or switch off SAVE_PROJECT.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The project “{path}” or its folder is read-only ({reason}). Work on a copy, or switch off SAVE_PROJECT.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The project “{path}” could not be saved: {reason}. Check that the disk has room, and that no other program has the file open, then run again.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The saved project is unchanged.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Saved the project to “{path}”.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} would overwrite the input “{path}”. Choose another file or table.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{first} and {second} have the same path, “{path}”. Give each output its own file, or its own table in a GeoPackage.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{first} and {second} have the name of “{path}” but for the extension, so they would share one style file. Give each output its own name.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} names a folder, “{path}”. Name a file.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} cannot be written to “{path}”: a GeoPackage cannot have a layer named “{table}”. Choose another name for the file or its table.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} cannot be written to “{path}”: the file or its folder is read-only or out of reach ({reason}). Choose another place.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>{output} cannot be written to “{path}”: its file “{file}” would also change the layer “{other}”. Give the output another name.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Fields renamed: {names}.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>A shapefile holds {limit} bytes of text, so “{field}” is cut for features {ids}. A GeoPackage would keep all of it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The text of feature {id} is too long for a shapefile's {limit} bytes. Write the labels to a GeoPackage.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>no file can be made in its folder</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>On screen only</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In “{path}”, text in {fields} that a spreadsheet would run has an apostrophe before it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>In “{path}”, text in {fields} has a zero-width space before it, so that it stays text.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>“{path}” changes the text in “{field}” for features {ids}. A GeoPackage would keep it.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Could not write “{path}”: {reason}. Check that the disk has room, and that no other program has the file open or locked.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>Earlier results are unchanged.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>The table of {outputs} may have been changed.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>No style is saved with “{path}”, because it would restyle the input or other layer “{other}”. Give the output another name.</source>
      <translation type="unfinished" />
    </message>
    <message>
      <source>GeoJSON cannot store the map's CRS, so set it on opening. A GeoPackage would keep it.</source>
      <translation type="unfinished" />
    </message>
  </context>
</TS>
