@param DiffView diff
@param String more = ""
@param boolean viewable = false
@for(var file : diff.files())
  <div id="${file.anchor()}" class="card file" data-path="${file.path()}" data-version="${file.version()}">
    <div class="bar">
      <button class="fold" aria-expanded="${file.folded().isEmpty() ? "true" : "false"}"><code>${file.path()}</code></button>
      @if(!file.folded().isEmpty())<span class="tag calm">${file.folded()}</span>@endif
      <span>${file.remark()}</span><span class="gap"></span>
      <span><span class="plus">+${file.added()}</span> <span class="minus">−${file.removed()}</span></span>
      @if(viewable)<label class="check"><input type="checkbox" class="viewed"> Viewed</label>@endif
    </div>
    <div class="lines" tabindex="0" role="group" hidden="${!file.folded().isEmpty()}" aria-label="Changes to ${file.path()}. Arrow keys pick a line, and Enter comments on it.">
      @if(file.omitted())<p class="notice ask">The change is too large to show whole. This file's lines are in the raw patch.</p>@endif
      @template.blocks(file.blocks(), more.isEmpty() ? "" : more + PageLinks.encode(file.path()))
    </div>
  </div>
@endfor
