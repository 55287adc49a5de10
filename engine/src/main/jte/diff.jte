@param DiffView diff
@for(var file : diff.files())
  <details class="card file" open data-path="${file.path()}">
    <summary class="bar">
      <code>${file.path()}</code><span>${file.remark()}</span><span class="gap"></span>
      <span><span class="plus">+${file.added()}</span> <span class="minus">−${file.removed()}</span></span>
    </summary>
    @if(file.omitted())
      <p class="notice ask">The change is too large to show whole. This file's lines are in the raw patch.</p>
    @elseif(!file.blocks().isEmpty())
      <div class="lines" tabindex="0" role="group" aria-label="Changes to ${file.path()}. Arrow keys pick a line, and Enter comments on it.">
        @for(var block : file.blocks())
          <div class="${block.size() == DiffView.BLOCK ? "block full" : "block"}">@for(var row : block)<div class="${row.kind()}" data-old="${row.before()}" data-new="${row.after()}">${row.text()}</div>@endfor</div>
        @endfor
      </div>
    @endif
  </details>
@endfor
