@param WaveGraph graph
<div id="waves" class="card waves" tabindex="0" role="group" aria-label="The waves. Phases in one column run at once.">
  <svg width="${graph.width()}" height="${graph.height()}">
    @for(var column : graph.columns())<text x="${column.x()}" y="14">${column.title()}</text>@endfor
    @for(var curve : graph.curves())<path d="${curve}"></path>@endfor
    @for(var box : graph.boxes())
      <foreignObject x="${box.x()}" y="${box.y()}" width="${WaveGraph.BOX_WIDTH}" height="${WaveGraph.BOX_HEIGHT}">
        <div id="phase-${box.phase().number()}" class="phase ${DisplayFormats.tone(box.status())}" title="${box.phase().title()}">
          <span class="state ${DisplayFormats.tone(box.status())}">${DisplayFormats.facts("Phase " + box.phase().number(), box.status().equals("pending") ? (box.phase().checkpoint() == null ? "" : "checkpoint") : box.status())}</span>
          <b>@template.words(box.phase().title())</b>
        </div>
      </foreignObject>
    @endfor
  </svg>
</div>
