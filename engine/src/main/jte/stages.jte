@param java.util.List<dev.noodle.status.Status.StageView> stages
@if(!stages.isEmpty())
  <ol class="stages" aria-label="Stages">
    @for(var stage : stages)
      <li class="state ${DisplayFormats.tone(stage.status())}" title="${stage.status()}">${stage.phase() == null ? stage.label() : "phase " + stage.phase()}@if(stage.started() != null) @template.when(stage.started(), "for")@endif</li>
    @endfor
  </ol>
@endif
