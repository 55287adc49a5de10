@import dev.noodle.files.Excerpts
@param Templates.Frame frame
@param SkillRows model
@template.layout(frame = frame, content = @`
  <div class="narrow">
    <header class="heading"><h1>Skills</h1></header>
    @for(var warning : model.warnings())<p class="notice ask">${warning}</p>@endfor
    <ul class="card rows">
      @for(var row : model.rows())
        !{var skill = row.skill();}
        <li id="skill-${skill.name()}">
          <div class="what">
            <h2 class="title"><a href="${PageLinks.skill(skill.name())}">${skill.name()}</a> @if(skill.bundled())<span class="tag calm">bundled</span>@endif @if(skill.readOnly())<span class="tag calm">read-only</span>@endif</h2>
            <p class="reason">@template.words(Excerpts.clipped(skill.description(), 400))</p>
            @if(skill.schedule() != null)
              <div class="facts"><span>${Excerpts.clipped(skill.schedule(), 200)}@if(row.next() == null) · @template.words(row.remark())@endif</span></div>
            @endif
          </div>
          @if(row.next() != null)<span class="tag busy">next @template.when(row.next(), "due")</span>@endif
        </li>
      @endfor
    </ul>
  </div>
`)
