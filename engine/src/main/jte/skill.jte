@import dev.noodle.files.Excerpts
@param Templates.Frame frame
@param SkillRows.Row model
!{var skill = model.skill();}
@template.layout(frame = frame, content = @`
  <div class="narrow">
    <header class="heading">
      <p class="crumbs"><a href="/skills">Skills</a> / ${skill.name()}</p>
      <h1>${skill.name()}</h1>
      <p class="reason">@template.words(skill.description())</p>
      <div class="facts">
        @if(skill.folder() == null)<span>Bundled. To change it, copy it with <code>noodle skills add ${skill.name()}</code></span>@else<code>${(skill.folder().startsWith(frame.root()) ? frame.root().relativize(skill.folder()) : skill.folder()).resolve(dev.noodle.skills.Skill.FILE).toString()}</code>@endif
        @if(skill.readOnly())<span class="tag calm">read-only</span>@endif
        @if(skill.schedule() != null)<span>${Excerpts.clipped(skill.schedule(), 200)}</span>@endif
        @if(model.next() != null)<span class="tag busy">next @template.when(model.next(), "due")</span>@endif
        @if(skill.name().equals(dev.noodle.schedule.Snapshot.SCHEDULER))<a href="${SchedulerPage.ADDRESS}">its sessions</a>@endif
      </div>
    </header>
    <article class="card prose">@if(skill.run() != null)<pre>${skill.run()}</pre>@endif${SafeHtml.whole(skill.body(), SafeHtml.Targets.NONE)}</article>
  </div>
`)
